// Orbits in maps against those in the formulas that the maps were sampled from.
import { describe, expect, test } from "vitest";
import { run } from "../../../dist/node.js";
import { CPU, largestGap, one, stateOf } from "../../support/runs.js";
import { range, table } from "./load.js";

const AXISYMMETRIC = { B: ["-x*z/4 - y", "-y*z/4 + x", "2 + z^2/4"], potential: "1000 + (x^2 + y^2) / 4 + z^2 / 2" };
const cylindrical = (R, Z) => [(-R * Z) / 4, R, 2 + Z ** 2 / 4, 1000 + R ** 2 / 4 + Z ** 2 / 2];
export const MAPS = {
  cartesian: [
    { B: ["y*z", "x^2 / 2", "2 + x*y"], potential: "x^2 + y^2 + y^3 / 9 + x*y*z / 5 + z^2" },
    table("x,y,z,Bx,By,Bz,potential", [range(-2, 2, 7), range(-2, 2, 8), range(-2, 2, 9)], (x, y, z) => [
      y * z,
      x ** 2 / 2,
      2 + x * y,
      x ** 2 + y ** 2 + y ** 3 / 9 + (x * y * z) / 5 + z ** 2,
    ]),
  ],
  rz: [AXISYMMETRIC, table("R,Z,BR,Bphi,BZ,potential", [range(0, 2, 9), range(-2, 2, 7)], cylindrical)],
  rphiz: [
    { B: [0, 0, "2 + x / 4"], potential: "(x^2 + y^2 + z^2) / 2 + y / 10" },
    table(
      "R,phi,Z,BR,Bphi,BZ,potential",
      [range(0.01, 2, 6), range(0, 2 * Math.PI, 129), range(-2, 2, 5)],
      (R, phi, Z) => [0, 0, 2 + (R * Math.cos(phi)) / 4, (R * R + Z * Z) / 2 + (R * Math.sin(phi)) / 10],
    ),
  ],
};
export const mapped = { units: "normalized", field: [{ type: "map", file: "map.csv" }] };

/** Declares the tests for one of ENGINES. */
export function orbitsInMaps(_, runOn) {
  describe.each(Object.entries(MAPS))("a %s map", (_, [formula, csv]) => {
    const files = { "map.csv": csv };
    const exact = { units: "normalized", field: [{ type: "formula", ...formula }] };
    const time = { step: 0.02, end: 4 };

    test("gives the same orbits", async () => {
      const particles = {
        count: 40,
        position: { type: "sphere", center: [-0.9, 0, 0], radius: 0.2 },
        velocity: { type: "isotropic", speed: 0.2 },
      };
      const [got, wanted] = [
        await runOn({ ...mapped, particles, time }, { files }),
        await run({ ...exact, particles, time }, CPU),
      ];
      expect(got.summary.particles.active).toBe(40);
      expect(largestGap(got.particles.position, wanted.particles.position)).toBeLessThan(1e-4);
    });

    test("loses a particle at its edge, unless a wall is there", async () => {
      const scenario = { ...mapped, particles: one([0.5, 0, 1.5], [0, 0, 3]), time };
      const { particles, summary } = await runOn(scenario, { files });
      expect(summary.causes[particles.cause[0]]).toMatchObject({ name: "edge of the field map", status: "lost" });
      expect(stateOf(particles)[2]).toBeCloseTo(2, 5);
      const walled = await runOn(
        { ...scenario, boundary: [{ type: "box", min: [-2, -2, -2], max: [2, 2, 2] }] },
        { files },
      );
      expect(walled.summary.causes[walled.particles.cause[0]].name).toBe("box");
    });
  });

  test("a particle runs along the axis of an (R, Z) map", async () => {
    const { particles } = await runOn(
      { ...mapped, particles: one([0, 0, 1], [0, 0, 0]), time: { step: 0.01, end: Math.PI } },
      { files: { "map.csv": MAPS.rz[1] } },
    );
    expect(largestGap(stateOf(particles), [0, 0, -1, 0, 0, 0])).toBeLessThan(1e-3);
  });

  test("particles circle through the axis of maps that start half a cell from it", async () => {
    const [radii, heights] = [range(0.05, 0.95, 10), [-9, 9]];
    const turn = range(0, 2 * Math.PI, 65);
    const maps = [
      [table("R,Z,BR,BZ", [radii, heights], () => [0, 1]), [0, 0.1, 0], [0.2, 0, 0, 0, -0.1, 0]],
      [
        table("R,phi,Z,BR,Bphi", [radii, turn, heights], (_, phi) => [Math.cos(phi), -Math.sin(phi)]),
        [0, 0, 0.1],
        [0, 0.2, 0, 0, 0, -0.1],
      ],
    ];
    for (const [csv, velocity, afterHalfATurn] of maps) {
      const scenario = {
        ...mapped,
        particles: one([0, 0, 0], velocity),
        time: { step: Math.PI / 50, end: 3 * Math.PI },
      };
      const { particles } = await runOn(scenario, { files: { "map.csv": csv } });
      expect(largestGap(stateOf(particles), afterHalfATurn)).toBeLessThan(1e-4);
    }
  });
}
