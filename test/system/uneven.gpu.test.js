// Orbits in maps whose steps differ by large factors, against those in the formulas that they were sampled from.
import { describe, expect, test } from "vitest";
import { run } from "../../dist/node.js";
import { range, table } from "../physics/fields/load.js";
import { ALL_ENGINES, CPU, largestGap } from "../support/runs.js";

const graded = range(-1, 1, 24).map((u) => Math.sinh(11 * u) / Math.sinh(11));
const refined = [...range(-1, -0.1, 10), ...range(0, 0.01, 11), ...range(0.1, 1, 10)];
const angles = range(0, 2 * Math.PI, 97).map((phi) => phi + 0.4 * Math.sin(phi));
const potential = "(x^2 + y^2 + z^2) / 2";
const MAPS = {
  cartesian: [
    ["y*z", "x*z", "2 + x*y"],
    table("x,y,z,Bx,By,Bz,V", [graded, refined, graded], (x, y, z) => [
      y * z,
      x * z,
      2 + x * y,
      (x * x + y * y + z * z) / 2,
    ]),
  ],
  rphiz: [
    [0, 0, "2 + x"],
    table("R,phi,Z,BZ,V", [[0, 0.01, 0.1, 0.4, 1], angles, refined], (R, phi, Z) => [
      2 + R * Math.cos(phi),
      (R * R + Z * Z) / 2,
    ]),
  ],
};
const orbits = {
  units: "normalized",
  particles: { count: 100, position: { type: "sphere", radius: 0.5 }, velocity: { type: "isotropic", speed: 0.3 } },
  time: { step: 0.02, end: 4 },
};

describe.each(ALL_ENGINES)("on %s", (_, runOn) => {
  test.each(Object.entries(MAPS))("an uneven %s map gives the orbits of its formulas", async (_, [B, csv]) => {
    const got = await runOn({ ...orbits, field: [{ type: "map", file: "m" }] }, { files: { m: csv } });
    const wanted = await run({ ...orbits, field: [{ type: "formula", B, potential }] }, CPU);
    expect(largestGap(got.particles.position, wanted.particles.position)).toBeLessThan(1e-4);
  });
});
