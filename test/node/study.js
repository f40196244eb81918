import { join } from "node:path";
import * as h5 from "h5wasm/node";
import { expect } from "vitest";
import { ADAPTER, rowsIn, summaryIn, text } from "../support/cli.js";
import { ANHARMONIC, cloud, nonEmpty } from "../support/runs.js";

/** Chaotic, so that one wrong bit shows, and with every kind of diagnostic. */
export const STUDY = {
  units: "normalized",
  field: [ANHARMONIC],
  boundary: [{ type: "sphere", radius: 1.5 }],
  particles: cloud(600),
  time: { step: 0.02, steps: 6000 },
  diagnostics: {
    every: 200,
    trajectories: { particles: [0, 300, 599], every: 50 },
    poincare: { particles: [1, 500], coordinate: "z" },
    snapshots: { every: 2000 },
  },
};

/** For tests in which the particles do not matter. */
export const SMALL = {
  units: "normalized",
  field: [{ type: "uniform", B: [0, 0, 1] }],
  particles: cloud(6),
  integrator: { precision: "single" },
  time: { step: 0.02, steps: 20 },
  diagnostics: { every: 10, histogram: [], trajectories: { particles: 0 } },
};

export const runArgs = (out, ...more) => [
  "run",
  "s.json",
  "--out",
  out,
  "--csv",
  ...ADAPTER,
  "--batch-size",
  "256",
  ...more,
];

export const PARTICLE_FILES = ["particles.csv", "losses.csv", "trajectories.csv", "poincare.csv"];

export function expectSame(folder, got, wanted, files = [...PARTICLE_FILES, "series.csv"]) {
  for (const file of files) {
    expect(rowsIn(folder, got, file)).toHaveLength(rowsIn(folder, wanted, file).length);
    expect(text(folder, got, file) === text(folder, wanted, file), file).toBe(true);
  }
  const { particles, energy, steps } = summaryIn(folder, wanted);
  expect(summaryIn(folder, got)).toMatchObject({ particles, energy, steps });
}

export async function snapshotIn(folder, out) {
  await h5.ready;
  const file = new h5.File(join(folder, out, "particles.h5"), "r");
  const values = file.get("data/2000/particles/particle/position/x").value;
  file.close();
  return nonEmpty(values);
}
