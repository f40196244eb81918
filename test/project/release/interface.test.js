// Programs and scripts that were written against release 0.1.0 keep working. Names may be added, and none removed.
import { join } from "node:path";
import { expect, test } from "vitest";
import * as browser from "../../../dist/browser.js";
import * as node from "../../../dist/node.js";
import { STUDIES } from "../../fixtures/format-1/release/scenarios.js";
import { ROOT, start, succeed, text } from "../../support/cli.js";
import { optionsIn, shapeOf } from "./records.js";
import { RELEASE, recorded } from "./stored.js";

const released = recorded("interface");

test("the package has its entries", () => {
  const { exports, bin } = JSON.parse(text(ROOT, "package.json"));
  expect(Object.keys(exports)).toEqual(expect.arrayContaining(released.entries));
  expect(bin.gyrosav).toBe("dist/cli.js");
});

test.each([
  ["node", node],
  ["browser", browser],
])("the %s build has its exports, and its results their keys", async (name, library) => {
  expect(shapeOf(library)).toMatchObject(released[name]);
  const result = await library.run(STUDIES.walls, { backend: "cpu" });
  // Any run may gain or lose a note or a warning.
  const { notes, warnings, ...summary } = released.result.summary;
  expect(shapeOf(result)).toMatchObject({ ...released.result, summary });
  expect(result.summary).toMatchObject({ notes: expect.any(Array), warnings: expect.any(Array) });
});

test.each([
  ["node", node],
  ["browser", browser],
])("the %s build takes every option, steps by hand, probes and refuses", async (_, library) => {
  const scenario = library.parseScenario(
    'units = "normalized"\nfield = [{ type = "uniform", E = [2, 0, 0] }]\ntime = { step = 0.5, steps = 2 }',
    "falling.toml",
  );
  const input = { files: {}, directory: "." };
  const particles = { position: [0, 0, 0], velocity: [0, 1, 0], weight: [3] };
  const options = { ...input, particles, backend: "cpu", adapter: "auto", device: undefined, batchSize: 8 };

  const progress = [];
  const { signal } = new AbortController();
  const result = await library.run(scenario, { ...options, signal, onProgress: (now) => progress.push(now) });
  expect(progress.at(-1)).toMatchObject({ fraction: 1, particleStepsPerSecond: expect.any(Number), secondsLeft: 0 });
  expect([...result.particles.weight]).toEqual([3]);

  const simulation = await library.createSimulation(scenario, options);
  await simulation.step();
  expect(simulation).toMatchObject({ steps: 1, time: 0.5, done: false });
  await simulation.step(5);
  expect((await simulation.particles()).position).toEqual(result.particles.position);
  expect((await simulation.result()).summary.steps).toBe(2);
  await simulation.dispose();

  expect(await library.probe(scenario, [1, 0, 0], input)).toMatchObject({ E: { 0: 2 }, potential: -2 });
  const refusal = await library.run({ ...scenario, units: "cgs" }, options).catch((error) => error);
  expect(refusal).toBeInstanceOf(library.InputError);
  expect(refusal).toMatchObject({ place: "units", problem: expect.any(String), cure: expect.any(String) });
});

test("a program of the release's types compiles", async () => {
  const tsc = join(ROOT, "node_modules", "typescript", "bin", "tsc");
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023".split(" ");
  const { status, stdout } = await start(ROOT, process.execPath, [tsc, ...flags, join(RELEASE, "program.ts")]).done;
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});

test.each(Object.entries(released.commands))("gyrosav %s has its options", async (command, options) => {
  const { stdout } = await succeed(ROOT, [command, "--help"]);
  expect(stdout).toContain(`Usage: gyrosav ${command}`);
  expect(optionsIn(stdout)).toEqual(expect.arrayContaining(options));
});
