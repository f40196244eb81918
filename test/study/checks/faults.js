/** Studies whose step is too long, each with an answer that the project did not compute. */
import { expect } from "vitest";
import { run } from "../../../dist/node.js";
import { JUDGED, mean, one, SI, vectorOf } from "../../support/runs.js";

export const normalized = (field, particles, time, integrator = {}) => ({
  units: "normalized",
  field: [{ type: "formula", ...field }],
  particles,
  integrator,
  time,
});

const distance = (a, b) => Math.hypot(...a.map((value, k) => value - b[k]));
const COULOMB = { potential: "0.01 / sqrt(x^2 + y^2 + z^2)" };
/** The integral of Bz along x is 0.5, and vy + that integral is conserved. */
const THIN_SHEET = { B: ["0", "0", "0.5 / (w * sqrt(pi)) * exp(-(x / w)^2)"], params: { w: 1e-3 } };

/** With B = 1 and U = (z^2 - R^2 / 2) / 20, a particle can circle the axis at this rate, and never gyrate. */
const MAGNETRON = (1 - Math.sqrt(1 - 0.2)) / 2;
const PENNING = { B: ["0", "0", "1"], potential: "(z^2 - (x^2 + y^2) / 2) / 20" };
const magnetronError = ({ position }, end) => {
  const centre = [0, 1].map((k) => mean([...position].filter((_, i) => i % 3 === k)));
  return distance(centre, [Math.cos(MAGNETRON * end), -Math.sin(MAGNETRON * end)]);
};

/** 1 / f = (e / 2 m v)^2 times the integral of B^2 along the axis, which for a loop is 3 pi a B0^2 / 8. */
const LENS_POWER = (((SI.e * SI.mu0 * 20) / 2e-3 / (2 * SI.electron * 1e7)) ** 2 * 3 * Math.PI * 1e-3) / 8;

export const harmonicWell = (offset) => ({
  species: { name: "proton" },
  field: [{ type: "formula", potential: `${offset} + 10*(z/0.005)^2/2` }],
  particles: one([0, 0, 0.001], [0, 0, 0]),
  time: { step: "200 ns", end: "20 us" },
});

const resonant = (step) => ({
  scenario: {
    oscillator: { A: [[10000]], potential: "q1^4" },
    particles: one([1], [0]),
    time: { step, end: 100 },
  },
  error: ({ position }) => Math.abs(position[0] - 0.237),
});

const closePass = (relax) => ({
  scenario: normalized(COULOMB, one([-10.03, 0.01, 0], [1, 0, 0]), { step: 0.05, end: 20 }, { relax }),
  error: ({ velocity }) => Math.abs(Math.atan2(velocity[1], velocity[0]) - (89.94 * Math.PI) / 180),
});

/** `error` is of the final particles, relative to the size of the motion. */
export const FAULTS = {
  "a Harris sheet": {
    scenario: {
      species: { name: "proton" },
      field: [{ type: "harris", B0: "20 nT", thickness: "50 km", normal: "1 nT" }],
      particles: one([0, 0, 3e5], [2e5, 5e5, -1.2e6]),
      time: { step: "1/20 gyroperiod", end: 20 },
    },
    error: ({ velocity }) => distance(vectorOf(velocity), [931e3, 802e3, -470e3]) / 1.3e6,
  },
  "a resonant step": resonant(0.0314),
  "a close pass": closePass(false),
  "a close pass with relax": closePass(true),
  "a coil that bends a beam slightly": {
    scenario: {
      species: { name: "electron" },
      field: [{ type: "loop", radius: "1 mm", current: "20 A" }],
      particles: one([5e-5, 0, -0.05], [0, 0, 1e7]),
      time: { step: "0.9 ns", end: "10 ns" },
    },
    error: ({ velocity }) => Math.abs(Math.hypot(velocity[0], velocity[1]) / 1e7 / (5e-5 * LENS_POWER) - 1),
  },
  "a well on a high potential": {
    scenario: harmonicWell(5000),
    error: ({ velocity }) => Math.abs(velocity[2] / 5924 - 1),
  },
  "a sheet that the step and its half both pass over": {
    scenario: normalized(THIN_SHEET, one([-1.0231, 0, 0], [1, 0, 0]), { step: 0.1, end: 2 }),
    error: ({ velocity }) => Math.abs(velocity[1] + 0.5),
  },
  "that sheet, backwards in time with Boris": {
    scenario: normalized(THIN_SHEET, one([1.0231, 0, 0], [1, 0, 0]), { step: -0.1, end: -2 }, { method: "boris" }),
    error: ({ velocity }) => Math.abs(velocity[1] - 0.5),
  },
  "a thin barrier that should reflect": {
    scenario: normalized(
      { potential: "exp(-(x / 0.002)^2)" },
      one([-1.0231, 0, 0], [1, 0, 0]),
      { step: 0.1, end: 2 },
      { relax: true },
    ),
    error: ({ velocity }) => Math.abs(velocity[0] + 1),
  },
  "a magnetron rotation at a twentieth of a gyroperiod": {
    scenario: normalized(PENNING, one([1, 0, 0], [0, -MAGNETRON, 0]), { step: "1/20 gyroperiod", end: 1000 }),
    error: (particles) => magnetronError(particles, 1000),
  },
};

/** Those whose cure takes many steps. */
export const SLOW_FAULTS = {
  "an oscillator's frequency": resonant(0.01),
  "a Kepler ellipse that precesses": {
    scenario: normalized({ potential: "-1 / sqrt(x^2 + y^2 + z^2)" }, one([1.5, 0, 0], [0, Math.sqrt(1 / 3), 0]), {
      step: 0.02,
      end: 200 * Math.PI,
    }),
    error: ({ position }) => distance(vectorOf(position), [1.5, 0, 0]) / 2,
  },
  "a cloud's magnetron rotation": {
    scenario: normalized(
      PENNING,
      {
        count: 20,
        position: { type: "gaussian", center: [1, 0, 0], sigma: 0.01 },
        velocity: { type: "gaussian", center: [0, -MAGNETRON, 0], sigma: 0.01 },
      },
      { step: "1/20 gyroperiod", end: 500 },
    ),
    error: (particles) => magnetronError(particles, 500),
  },
};

export const withStep = (scenario, step) => ({ ...scenario, time: { ...scenario.time, step } });

/** The run must be wrong and say so, and be right at the step that it suggests. */
export async function expectMended({ scenario, error }) {
  const long = await run(scenario, JUDGED);
  const { verdict, suggestedStep } = long.summary.stepCheck;
  expect(error(long.particles)).toBeGreaterThan(0.05);
  expect(verdict).toBe("too-long");
  expect(long.summary.warnings[0]).toMatch(/^The step is too long.*Use time.step = /);

  const mended = await run(withStep(scenario, suggestedStep), JUDGED);
  expect(error(mended.particles)).toBeLessThan(0.015);
  expect(mended.summary.stepCheck).toMatchObject({ verdict: "converged", suggestedStep, coverage: 1 });
  expect(mended.summary.warnings).toEqual([]);
}

/** A beam of which about one particle in twenty passes the charge closely. */
export const BEAM = normalized(
  { potential: "0.002 / sqrt(x^2 + y^2 + z^2)" },
  {
    count: 300,
    position: { type: "box", min: [-2.1, 0.002, 0], max: [-2, 0.6, 0] },
    velocity: { type: "fixed", value: [1, 0, 0] },
  },
  { step: 0.05, end: 4 },
);
