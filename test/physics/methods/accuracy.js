// Checks that are made briefly by accuracy.gpu.test.js, and at length in test/system/.
import { expect } from "vitest";
import { ANHARMONIC, ANSWERS, largest, largestGap, mean, one, paperProblem, stateOf } from "../../support/runs.js";

export const STATE = { cpu: 1e-11, mixed: 1e-5, single: 2e-4 };
export const ENERGY = { cpu: 1e-9, mixed: 1e-9, single: 1e-3 };

/** Where an independent program is after 64 steps, for each problem and method. */
export const answersAt = (eps) =>
  ANSWERS.filter((answer) => answer.eps === eps).flatMap(({ problem, after64Steps }) =>
    Object.entries(after64Steps).map(([method, state]) => ({ problem, eps, method, ...state })),
  );

export async function expectAnswer([engine, runOn], { problem, eps, method, x, v, r }) {
  const { particles } = await runOn(paperProblem(problem, eps, method, { step: 2 ** -6, steps: 64 }));
  expect(largestGap(stateOf(particles), [...x, ...v])).toBeLessThan(STATE[engine]);
  if (method !== "boris") expect(Math.abs(particles.r[0] - r)).toBeLessThan(STATE[engine]);
}

/** The modified energy is kept, and the many small steps along z add up without loss. */
export async function expectEnergyAndZ([engine, runOn], problem, method, steps) {
  const { particles, summary } = await runOn({
    ...paperProblem(problem, 0.1, method, { step: 0.01, steps }),
    diagnostics: { every: steps, trajectories: { particles: 0 } },
  });
  const kinetic0 = (0.81 + 0.25 + 0.16) / 2;
  const energy0 = kinetic0 + 0.01 / Math.hypot(0.7, 1);
  const modified = Math.hypot(...particles.velocity) ** 2 / 2 + particles.r[0] ** 2 - 1;
  const drift = Math.abs(modified - energy0);
  expect(drift / energy0).toBeLessThan(ENERGY[engine]);
  // The summary divides by the orbit's highest kinetic energy. As U is positive, that lies between these two.
  const rounding = 5e-14;
  expect(summary.energy.modifiedMaxRelError).toBeGreaterThan(drift / energy0 - rounding);
  expect(summary.energy.modifiedMaxRelError).toBeLessThan(drift / kinetic0 + rounding);
  expect(Math.abs(particles.position[2] / (0.1 + 0.004 * steps) - 1)).toBeLessThan(1e-5);
}

/** The physical energy is read at every hundredth step. */
export async function expectRelaxation([engine, runOn], steps) {
  const { summary, trajectories } = await runOn({
    units: "normalized",
    field: [ANHARMONIC],
    particles: one([0, 1, 0.1], [0.09, 0.55, 0.3]),
    integrator: { relax: true },
    time: { step: 0.1, steps },
    diagnostics: { every: steps, trajectories: { every: 100 } },
  });
  const { x, y, z, vx, vy, vz } = trajectories;
  const kinetic = (i) => (vx[i] ** 2 + vy[i] ** 2 + vz[i] ** 2) / 2;
  const potential = (i) => (x[i] ** 2 + 2 * y[i] ** 2 + 0.7 * z[i] ** 2) / 2 + x[i] ** 4 / 4 + (x[i] * y[i]) ** 2 / 5;
  const energies = x.map((_, i) => kinetic(i) + potential(i));
  const errors = energies.map((energy) => Math.abs(energy / energies[0] - 1));
  expect(errors.length).toBe(steps / 100 + 1);
  expect(largest(errors)).toBeLessThan(1e-3);
  expect(mean(errors)).toBeLessThan(engine === "single" ? 1e-3 : 1e-5);
  expect(summary.energy.modifiedMaxRelError).toBeLessThan(ENERGY[engine]);
}
