// The two-float arithmetic against float64, under a compiler that fuses its operands' products into its sums.
import { afterAll, beforeAll, expect, test } from "vitest";
import { Gpu, USAGE } from "../../src/engines/gpu/device.js";
import { numberParts } from "../../src/engines/gpu/kernels.js";
import { openDevice } from "../../src/node/adapters.js";
import { fused, unguarded } from "../support/fusion.js";
import { GPU, largest } from "../support/runs.js";

let opened;
beforeAll(async () => {
  opened = await openDevice(GPU.adapter);
});
afterAll(() => opened.release());

/** Each takes p, which is a rounded product, and z. */
const CASES = [
  ["product(p, z)", (p, z) => p * z],
  ["product(z, p)", (p, z) => p * z],
  ["scale(exact(z), p)", (p, z) => p * z],
  ["multiply(exact(p), exact(z))", (p, z) => p * z],
  ["add(exact(p), exact(z))", (p, z) => p + z],
  ["add(exact(z), exact(p))", (p, z) => p + z],
  ["subtract(exact(8.0 * z), exact(p))", (p, z) => 8 * z - p],
  ["tidy(Real(p, z / 4096.0))", (p, z) => p + z / 4096],
  ["accumulate(exact(p), z / 4096.0)", (p, z) => p + z / 4096],
  ["divide(exact(p), exact(z))", (p, z) => p / z],
];
const INPUTS = Array.from({ length: 64 }, (_, i) =>
  [Math.SQRT2, Math.PI, Math.E].map((seed) => Math.fround(1 + (((i + 1) * seed) % 1))),
);

/** The largest relative error of each case. */
async function errorsOf(arithmetic) {
  const { device } = opened;
  const results = CASES.map(
    ([call], k) => `{ let r = ${call}; data[${INPUTS.length * (k + 1)}u + id.x] = vec4f(r.hi, r.lo, 0.0, 0.0); }`,
  );
  const code = `${fused(arithmetic, 1)}
    var<private> zeroBits: u32;
    @group(0) @binding(0) var<storage, read_write> data: array<vec4f>;
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
      let at = data[id.x];
      zeroBits = bitcast<u32>(at.w);
      let p = noted(0u, vec3f(at.x), vec3f(at.y)).x;
      let z = at.z;
      ${results.join("\n")}
    }`;
  const gpu = new Gpu(device);
  const [bytes] = await gpu.run(() => {
    const buffer = gpu.buffer(16 * INPUTS.length * (CASES.length + 1), USAGE.storage);
    device.queue.writeBuffer(buffer, 0, Float32Array.from(INPUTS.flatMap((input) => [...input, 0])));
    const compute = { module: device.createShaderModule({ code }) };
    const pipeline = device.createComputePipeline({ layout: "auto", compute });
    const entries = [{ binding: 0, resource: { buffer } }];
    gpu.submit((encoder) => {
      const pass = encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
      pass.dispatchWorkgroups(INPUTS.length);
      pass.end();
    });
    return [[buffer, buffer.size]];
  });
  const values = new Float32Array(bytes);
  return CASES.map(([call, exactly], k) => {
    const errors = INPUTS.map(([x, y, z], i) => {
      const at = 4 * (INPUTS.length * (k + 1) + i);
      return (values[at] + values[at + 1]) / exactly(Math.fround(x * y), z) - 1;
    });
    return [call, largest(errors)];
  });
}

const ARITHMETIC = numberParts(true).join("\n");

test("every split and exact sum holds 44 bits when its operand is a product", async () => {
  for (const [call, error] of await errorsOf(ARITHMETIC)) expect(error, call).toBeLessThan(2 ** -44);
});

test("each would lose them if it took its operands as they come", async () => {
  for (const [call, error] of await errorsOf(unguarded(ARITHMETIC))) expect(error, call).toBeGreaterThan(2 ** -30);
});
