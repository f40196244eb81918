import { expect, test } from "vitest";
import { createSimulation, run } from "../../../dist/node.js";
import { ADAPTER, gyrosav, summaryIn, withFault, workspace } from "../../support/cli.js";
import { ANHARMONIC, cloud, GPU, one } from "../../support/runs.js";

const scenarioOf = (field, particles, step, steps = 16) => ({
  units: "normalized",
  field: [{ type: "formula", ...field }],
  particles,
  time: { step, steps },
  diagnostics: { histogram: [], trajectories: { particles: 0 } },
});

test("a wrong kernel fails even at a step so long that sixteen steps cannot be judged", async () => {
  const folder = workspace({ "s.json": scenarioOf(ANHARMONIC, cloud(100), 1.5) });
  const args = ["run", "s.json", "--out", "out", "--backend", "gpu", ...ADAPTER];
  const { status, stderr } = await gyrosav(folder, args, withFault("wrong-rotation"));
  const { check } = summaryIn(folder, "out");
  expect([status, check.verdict, check.passed]).toEqual([3, "failed", false]);
  expect(check.judged).toBeGreaterThan(20);
  expect(stderr).toMatch(/THE CPU CHECK FAILED.*likely cause: the step is too long.*gyrosav doctor/);
});

test("the right kernel passes at that step", async () => {
  const { check } = (await run(scenarioOf(ANHARMONIC, cloud(100), 1.5), GPU)).summary;
  expect(check).toMatchObject({ verdict: "passed", passed: true });
  expect(check.judged).toBeGreaterThan(20);
  expect(check.maxError).toBeGreaterThan(0);
});

test("with nothing that can be judged it is inconclusive, which is no failure", async () => {
  // Float32 cannot tell where a rotation of a million radians ends.
  const folder = workspace({ "s.json": scenarioOf({ B: ["0", "0", "1e6 * (1 + x^2)"] }, cloud(8), 1) });
  const { status, stdout, stderr } = await gyrosav(folder, ["run", "s.json", "--out", "out", ...ADAPTER]);
  expect(summaryIn(folder, "out").check).toMatchObject({ verdict: "inconclusive", passed: false, judged: 0 });
  expect(status).toBe(0);
  expect(stdout).toMatch(/CPU check +inconclusive/);
  expect(stderr).toMatch(/inconclusive.*step is too long/);
});

test("a simulation is judged on the steps that it has taken, and not before", async () => {
  const simulation = await createSimulation(scenarioOf(ANHARMONIC, cloud(8), 0.05), GPU);
  const checkAfter = async (steps) => {
    await simulation.step(steps);
    return (await simulation.result()).summary.check;
  };
  expect(await checkAfter(0)).toMatchObject({ verdict: "not-needed", judged: 0 });
  expect(await checkAfter(3)).toMatchObject({ verdict: "passed", judged: 8 });
  expect(await checkAfter(13)).toMatchObject({ verdict: "passed", judged: 8 });
  await simulation.dispose();
});

test.each([
  ["loses its digits", { B: ["0", "0", "2e6 * (1 - cos(x / 1000))"] }],
  ["leaves the range", { B: ["0", "0", "exp(-100 * x^2) * exp(100 * x^2 + y)"] }],
])("a formula that %s in float32 is named as the cause", async (cause, field) => {
  const { check, warnings } = (
    await run(scenarioOf(field, one([1, 0, 0], [0.1, 0.3, 0]), 0.01), { ...GPU, stepCheck: true })
  ).summary;
  expect(check.passed).toBe(false);
  expect(warnings.join()).toContain(`likely cause: a formula ${cause}`);
});

test.each([
  ["float32 cannot resolve the field this far", "sin(30 * x)", [1e5 + 0.003, 0, 0], [1, 0, 0]],
  // In float32 the particle starts on the jump, and in float64 beyond it.
  ["the field is singular or discontinuous", "10 * sign(x - 1)", [1 + 1e-9, 0, 0], [0, 1, 0]],
])("a warning says that %s", async (cause, Bz, position, velocity) => {
  const { warnings } = (
    await run(scenarioOf({ B: ["0", "0", Bz] }, one(position, velocity), 0.01), { ...GPU, stepCheck: true })
  ).summary;
  expect(warnings.join()).toContain(`likely cause: ${cause}`);
});

test("very fine cells in a map are named before the adapter", async () => {
  const along = [-1, -0.1, -1e-2, -1e-3, -1e-4, -1e-5, -1e-6, 0, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1];
  const rows = [-1, 1].flatMap((x) => [-1, 1].flatMap((y) => along.map((z) => [x, y, z, (z + 0.3) ** 2])));
  const scenario = {
    units: "normalized",
    field: [{ type: "map", file: "map.csv" }],
    particles: one([0, 0, 0], [0, 0, 0]),
    time: { step: 1e-4, steps: 16 },
  };
  const { summary } = await run(scenario, { ...GPU, files: { "map.csv": ["x,y,z,V", ...rows].join("\n") } });
  expect(summary.warnings.join()).toMatch(/CPU CHECK FAILED.*likely cause: a map of the potential has cells so fine/);
});
