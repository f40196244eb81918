// The baselines: the same S2-SAV step in plain C, in vectorised C, and as a minimal kernel.
import { execFileSync } from "node:child_process";
import { bind } from "../src/engines/gpu/bindings.js";
import { Gpu, USAGE } from "../src/engines/gpu/device.js";
import { scenarioOf, WORKLOADS } from "../src/library/examples/workloads.js";
import { api, START, secondsOf } from "./common.js";
import minimal from "./minimal.wgsl";

/** The rate of a baseline, once its first particle is found to end where the CPU engine's does. */
async function verified(name, { seconds, state }, count, steps, tolerance) {
  const scenario = scenarioOf(WORKLOADS[0], { count: 1, steps, method: "s2-sav", precision: "mixed" });
  const { position, velocity } = (await api.run(scenario, { backend: "cpu", particles: START })).particles;
  const gap = Math.max(...[...position, ...velocity].map((value, k) => Math.abs(value - state[k])));
  if (!(gap < tolerance)) throw new Error(`The baseline ${name} is off the CPU engine's orbit by ${gap}.`);
  return (count * steps) / seconds;
}

function compiled(name, flags, count, steps, tolerance) {
  const program = `node_modules/.cache/gyrosav/${name}`;
  execFileSync("gcc", [...flags, `bench/${name}.c`, "-o", program, "-lm"], { stdio: "inherit" });
  return () => {
    const [seconds, ...state] = execFileSync(program, [count, steps], { encoding: "utf8" }).split(" ").map(Number);
    return verified(name, { seconds, state }, count, steps, tolerance);
  };
}

export const plainC = () => compiled("plain", ["-O2"], 10_000, 2000, 1e-10);
export const vectorC = () =>
  compiled("vector", ["-O3", "-march=native", "-fno-math-errno", "-fopenmp"], 2 ** 18, 2000, 1e-3);

export function minimalKernel(device, count, steps = 2000) {
  const gpu = new Gpu(device);
  const pipeline = device.createComputePipeline({
    layout: "auto",
    compute: { module: device.createShaderModule({ code: minimal }) },
  });
  const buffers = [gpu.buffer(32 * count, USAGE.storage), gpu.buffer(16, USAGE.uniform)];
  const start = [...START.position, Math.sqrt(0.01 / Math.hypot(0.7, 1) + 1), ...START.velocity, 0];
  const push = async (length) => {
    device.queue.writeBuffer(
      buffers[0],
      0,
      new Float32Array(8 * count).map((_, k) => start[k % 8]),
    );
    device.queue.writeBuffer(buffers[1], 0, Uint32Array.of(length));
    let bytes;
    const seconds = await secondsOf(async () => {
      [bytes] = await gpu.run(() => {
        gpu.submit((encoder) => {
          const pass = encoder.beginComputePass();
          pass.setPipeline(pipeline);
          pass.setBindGroup(0, bind(device, pipeline.getBindGroupLayout(0), buffers));
          pass.dispatchWorkgroups(count / 64);
          pass.end();
        });
        return [[buffers[0], 32]];
      });
    });
    return { seconds, state: new Float32Array(bytes).filter((_, k) => k % 4 < 3) };
  };
  return async () => {
    await push(1);
    return verified("minimal", await push(steps), count, steps, 1e-3);
  };
}
