// Float32 must serve wherever the particles start, and however small their steps are beside the field's own size.
import { describe, expect, test } from "vitest";
import { run } from "../../../dist/node.js";
import { CPU, GPU, GPU_ENGINES, largestGap, one } from "../../support/runs.js";

const PRESETS = [
  { type: "loop", current: 3e3, radius: 0.2, center: [0, 0, 0.1] },
  { type: "loop", current: 3e5, radius: 20 },
  { type: "loop", current: 3e5, radius: 1e-3, center: [0, 0, -0.05], axis: [1, 0, 1] },
  { type: "mirror", B0: 0.01, ratio: 4, length: 20 },
  { type: "dipole", B0: 0.01, radius: 5, center: [5, 0, 0] },
  { type: "harris", B0: 0.01, thickness: 1e-3, normal: 0.005 },
  { type: "tokamak", B0: 0.01, major_radius: 3, minor_radius: 1 },
];

describe.each(PRESETS)("in the $type %#", (field) => {
  const starts =
    field.type === "tokamak"
      ? [[3, 0, 0]]
      : [
          [0, 0, 0],
          [3e-3, 1e-3, 0],
          [0.199, 0, 0.102],
        ];
  test.each(starts)("an electron from (%d, %d, %d) follows the CPU", async (...start) => {
    const scenario = {
      species: { name: "electron" },
      field: [field],
      particles: one(start, [1e6, 5e5, 3e5]),
      time: { step: "1/20 gyroperiod", steps: 40 },
    };
    const [gpu, cpu] = [await GPU_ENGINES[0][1](scenario), await run(scenario, CPU)];
    expect(gpu.summary.particles.active).toBe(1);
    expect(largestGap(gpu.particles.velocity, cpu.particles.velocity)).toBeLessThan(1e3);
  });
});

test("a term whose factor float32 cannot hold is not dropped in silence", async () => {
  const { summary } = await run(
    {
      units: "normalized",
      field: [{ type: "formula", B: [0, 0, "1e-3 + (x / 1e4)^12"] }],
      particles: one([0.5, 0, 0], [1, 0, 0]),
      time: { step: 0.01, end: 600 },
    },
    GPU,
  );
  expect(summary.particles.failed).toBe(1);
});
