import { expect, test } from "vitest";
import { run } from "../../../dist/node.js";
import { tabulate } from "../../../src/base/numbers.js";
import { globalError } from "../../../src/cli/paper/reference.js";
import { modifiedError, OSCILLATORS, scenarioOf, stateOf } from "../../cli/paper/problems.js";

async function onGpu(scenario) {
  const result = await run(scenario, { backend: "gpu", adapter: process.env.GYROSAV_TEST_ADAPTER ?? "auto" });
  const { backend, check, particles } = result.summary;
  expect({ backend, passed: check.passed, active: particles.active }).toEqual({
    backend: "gpu",
    passed: true,
    active: particles.total,
  });
  return result;
}

// Of rank 2.
const FULL = tabulate(5, (i) => tabulate(5, (j) => 1 + (i - 2) * (j - 2)));

const SYSTEMS = {
  "Duffing (d = 1)": [1, { preset: "duffing", params: { k: 1.5 } }],
  "Henon-Heiles (d = 2, V depends on p)": [2, { preset: "henon-heiles", eps: 0.1 }],
  "a zero A (d = 3)": [3, { A: tabulate(3, () => [0, 0, 0]), potential: "q1^4 + (q2 - q3)^2 + cos(q1 * q3)" }],
  "a full singular A (d = 5, V depends on p)": [
    5,
    { A: FULL, eps: 0.2, potential: "q1^2 * q5^2 + cos(q2 + q3) + (p4 * q1)^2" },
  ],
  "sine-Gordon (d = 64)": [64, { preset: "sine-gordon", params: { N: 64 } }],
};

test.each(
  Object.keys(SYSTEMS).flatMap((name) => [
    [name, "mixed", 1e-6, 1e-11],
    [name, "single", 1e-5, 1e-4],
  ]),
)("the GPU agrees with the CPU on %s in %s", async (name, precision, tolerance, energyTolerance) => {
  const [d, oscillator] = SYSTEMS[name];
  const cloud = { type: "gaussian", center: tabulate(d, () => 0.2), sigma: 0.1 };
  const scenario = {
    oscillator,
    particles: { count: 70, position: cloud, velocity: cloud },
    integrator: { precision },
    time: { step: 0.01, end: 1.005 },
  };
  const [gpu, cpu] = [await onGpu(scenario), await run(scenario, { backend: "cpu" })];
  expect(globalError(stateOf(gpu), stateOf(cpu))).toBeLessThan(tolerance);
  expect(modifiedError(gpu)).toBeLessThan(energyTolerance);
});

test.each(OSCILLATORS.filter(({ problem, value }) => problem < 3 || value === 16))(
  "mixed precision keeps the modified energy over 1e5 steps of Problem $problem at $value",
  async (which) => {
    const result = await onGpu(scenarioOf(which, "e2-sav", { step: 0.01, steps: 100_000 }));
    expect(modifiedError(result)).toBeLessThan(1e-8);
  },
);

test("100,000 Henon-Heiles orbits cross their section on the plane and on the energy shell", async () => {
  const [count, energy] = [100_000, 1 / 8];
  const { poincare, summary } = await onGpu({
    oscillator: { preset: "henon-heiles" },
    particles: {
      count,
      position: { type: "box", min: [0, -0.45], max: [0, 0.68] },
      velocity: { type: "shell", energy },
    },
    time: { step: 0.025, end: 12.5 },
    diagnostics: { poincare: { particles: count, coordinate: "q1" } },
  });
  const { id, q1, q2, p1, p2 } = poincare;
  const worst = (miss) => id.reduce((most, _, i) => Math.max(most, Math.abs(miss(i))), 0);
  const H = (i) => (p1[i] ** 2 + p2[i] ** 2 + q1[i] ** 2 + q2[i] ** 2) / 2 + q1[i] ** 2 * q2[i] - q2[i] ** 3 / 3;
  expect(new Set(id).size).toBe(count);
  expect(p1.every((rate) => rate > 0)).toBe(true);
  expect(worst((i) => q1[i])).toBeLessThan(1e-7);
  // The shell is that of the physical energy, which is held to about h^2.
  expect(worst((i) => H(i) / energy - 1)).toBeLessThan(0.025 ** 2);
  expect(summary.energy.modifiedMaxRelError).toBeLessThan(1e-11);
});
