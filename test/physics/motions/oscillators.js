// Checks that are made briefly beside this file, and at length in test/system/.
import { expect } from "vitest";
import { run } from "../../../dist/node.js";
import { tabulate } from "../../../src/base/numbers.js";
import { globalError } from "../../../src/cli/paper/reference.js";
import { modifiedError, scenarioOf, stateOf } from "../../cli/paper/problems.js";
import { CPU, GPU, largest, particlesOf } from "../../support/runs.js";

async function onGpu(scenario) {
  const result = await run(scenario, GPU);
  const { backend, check, particles } = result.summary;
  expect({ backend, passed: check.passed, active: particles.active }).toEqual({
    backend: "gpu",
    passed: true,
    active: particles.total,
  });
  return result;
}

const TOLERANCE = { mixed: { state: 1e-6, energy: 1e-11 }, single: { state: 1e-5, energy: 1e-4 } };

export async function expectAgreement(d, oscillator, precision) {
  const cloud = { type: "gaussian", center: tabulate(d, () => 0.2), sigma: 0.1 };
  const scenario = {
    oscillator,
    particles: { count: 70, position: cloud, velocity: cloud },
    integrator: { precision },
    time: { step: 0.01, end: 1.005 },
    diagnostics: { histogram: [] },
  };
  const gpu = await onGpu(scenario);
  const cpu = { particles: await particlesOf(scenario, CPU) };
  expect(globalError(stateOf(gpu), stateOf(cpu))).toBeLessThan(TOLERANCE[precision].state);
  expect(modifiedError(gpu)).toBeLessThan(TOLERANCE[precision].energy);
}

export async function expectEnergyInMixed(which) {
  const result = await onGpu(scenarioOf(which, "e2-sav", { step: 0.01, steps: 100_000 }));
  expect(modifiedError(result)).toBeLessThan(1e-8);
}

export async function expectEnergyOnCpu(which, method, end) {
  const result = await run(scenarioOf(which, method, { step: 0.01, end }), CPU);
  expect(result.summary.particles.active).toBe(1);
  expect(modifiedError(result), method).toBeLessThan(1e-9);
}

/** Each orbit crosses its section, on the plane and on the energy shell. */
export async function expectHenonHeilesSection(count) {
  const energy = 1 / 8;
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
  const worst = (miss) => largest(id.map((_, i) => miss(i)));
  const H = (i) => (p1[i] ** 2 + p2[i] ** 2 + q1[i] ** 2 + q2[i] ** 2) / 2 + q1[i] ** 2 * q2[i] - q2[i] ** 3 / 3;
  expect(new Set(id).size).toBe(count);
  expect(p1.every((rate) => rate > 0)).toBe(true);
  expect(worst((i) => q1[i])).toBeLessThan(1e-7);
  // The shell is that of the physical energy, which is held to about h^2.
  expect(worst((i) => H(i) / energy - 1)).toBeLessThan(0.025 ** 2);
  expect(summary.energy.modifiedMaxRelError).toBeLessThan(1e-11);
}
