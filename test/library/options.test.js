import { describe, expect, test } from "vitest";
import { createSimulation, InputError, probe, run } from "../../dist/node.js";

const scenario = {
  units: "normalized",
  field: [{ type: "uniform", B: [0, 0, 1] }],
  particles: { position: { type: "point", at: [0, 0, 0] }, velocity: { type: "fixed", value: [0, 0, 1] } },
  time: { step: 0.5, steps: 2 },
};
const arrays = { position: [0, 0, 0], velocity: [0, 0, 2] };

const CALLS = {
  run: (options) => run(scenario, options),
  createSimulation: async (options) => (await createSimulation(scenario, options)).dispose(),
  probe: (options) => probe(scenario, [0, 0, 0], options),
};

async function refusal(promise) {
  const error = await promise.catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

describe.each(Object.entries(CALLS))("%s", (_, call) => {
  test.each([
    [{ partciles: arrays }, 'options.partciles: There is no such option. Did you mean "particles"?'],
    [{ batch_size: 5 }, 'Did you mean "batchSize"?'],
    [{ precision: "single" }, "options.precision: There is no such option. Use one of: files, directory, backend,"],
    [{ constructor: 1 }, "options.constructor: There is no such option."],
    ["cpu", "options: It is a string. Give an object"],
    [null, "options: It is null."],
    [{ files: new Map() }, "options.files: It is a Map."],
    [{ directory: new URL("file:///") }, "options.directory: It is a URL."],
  ])("refuses %j", async (options, message) => {
    expect(await refusal(call(options))).toContain(message);
  });

  test("takes one object with every option, and options that are left empty", async () => {
    const { signal } = new AbortController();
    const all = { backend: "cpu", adapter: "auto", batchSize: 8, particles: arrays, files: {}, directory: ".", signal };
    const empty = {
      backend: "cpu",
      adapter: undefined,
      device: false,
      particles: null,
      onProgress: null,
      signal: null,
    };
    for (const options of [{ ...all, onProgress() {} }, empty]) await expect(call(options)).resolves.not.toBeNull();
  });
});

test.each([
  [{ particles: { ...arrays, weights: [2] } }, 'particles.weights: There is no such array. Did you mean "weight"?'],
  [{ particles: { position: [0, 0, 0] } }, "options.particles.velocity: It is undefined."],
  [{ particles: { ...arrays, position: [[0, 0, 0]] } }, "options.particles.position[0]: It is an Array. Give one flat"],
  [{ particles: { ...arrays, position: [0, null, 0] } }, "options.particles.position[1]: It is null."],
  [{ particles: { ...arrays, weight: 2 } }, "options.particles.weight: It is a number."],
  [{ particles: 1000 }, "options.particles: It is a number."],
  [{ batchSize: "100" }, "options.batchSize: It is a string."],
  [{ onProgress: true }, "options.onProgress: It is a boolean. Give a function."],
  [{ signal: new AbortController() }, "options.signal: It is an AbortController."],
  [{ device: Promise.resolve() }, "options.device: It is a Promise."],
])("run refuses %j", async (options, message) => {
  expect(await refusal(run(scenario, options))).toContain(message);
});

test("a file that is neither text nor bytes is refused", async () => {
  const files = { "p.csv": new ArrayBuffer(8) };
  const message = await refusal(run({ ...scenario, particles: { file: "p.csv" } }, { files }));
  expect(message).toContain('options.files["p.csv"]: It is an ArrayBuffer.');
});

test("the particles of one result start the next run", async () => {
  const { particles } = await run(scenario, { backend: "cpu", particles: arrays });
  expect([...(await run(scenario, { backend: "cpu", particles })).particles.position]).toEqual([0, 0, 4]);
});
