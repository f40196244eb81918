// Float32 must serve wherever the particles start, and however small their steps are beside the field's own size.
import { expect } from "vitest";
import { GPU_ENGINES, largestGap, onCpu, one } from "../../support/runs.js";

const PRESETS = [
  { type: "loop", current: 3e3, radius: 0.2, center: [0, 0, 0.1] },
  { type: "loop", current: 3e5, radius: 20 },
  { type: "loop", current: 3e5, radius: 1e-3, center: [0, 0, -0.05], axis: [1, 0, 1] },
  { type: "mirror", B0: 0.01, ratio: 4, length: 20 },
  { type: "dipole", B0: 0.01, radius: 5, center: [5, 0, 0] },
  { type: "harris", B0: 0.01, thickness: 1e-3, normal: 0.005 },
];

const CENTRE = [0, 0, 0];
const NEAR_CENTRE = [3e-3, 1e-3, 0];
const NEAR_WIRE = [0.199, 0, 0.102];

/** Each case compiles a shader, so the first of these lists has one start for each field, and the second the others. */
export const FIRST_STARTS = [
  ...PRESETS.map((field) => [field, NEAR_CENTRE]),
  [{ type: "tokamak", B0: 0.01, major_radius: 3, minor_radius: 1 }, [3, 0, 0]],
];
export const OTHER_STARTS = PRESETS.flatMap((field) => [CENTRE, NEAR_WIRE].map((start) => [field, start]));

export async function followsCpu(field, start) {
  const scenario = {
    species: { name: "electron" },
    field: [field],
    particles: one(start, [1e6, 5e5, 3e5]),
    time: { step: "1/20 gyroperiod", steps: 40 },
  };
  const [gpu, cpu] = [await GPU_ENGINES[0][1](scenario), await onCpu(scenario)];
  expect(gpu.summary.particles.active).toBe(1);
  expect(largestGap(gpu.particles.velocity, cpu.particles.velocity)).toBeLessThan(1e3);
}
