import { describe, expect, test } from "vitest";
import { probe, run } from "../../../dist/node.js";
import { CPU, ENGINES, GPU, largestGap, one, stateOf } from "../../support/runs.js";
import { npy, range, table } from "./load.js";

const AXISYMMETRIC = { B: ["-x*z/4 - y", "-y*z/4 + x", "2 + z^2/4"], potential: "1000 + (x^2 + y^2) / 4 + z^2 / 2" };
const cylindrical = (R, Z) => [(-R * Z) / 4, R, 2 + Z ** 2 / 4, 1000 + R ** 2 / 4 + Z ** 2 / 2];
const MAPS = {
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
const mapped = { units: "normalized", field: [{ type: "map", file: "map.csv" }] };

describe.each(Object.entries(MAPS))("a %s map", (_, [formula, csv]) => {
  const files = { "map.csv": csv };
  const exact = { units: "normalized", field: [{ type: "formula", ...formula }] };

  test("has the fields that it was sampled from", async () => {
    const [got, wanted] = await Promise.all(
      [mapped, exact].map((scenario) => probe(scenario, [-0.7, -0.4, 0.3], { files })),
    );
    expect(largestGap([...got.B, ...got.E, got.potential], [...wanted.B, ...wanted.E, wanted.potential])).toBeLessThan(
      1e-6,
    );
    await expect(probe(mapped, [0.5, 0, 2.1], { files })).rejects.toThrow(/outside the field map/);
  });

  describe.each(ENGINES)("on %s", (_, runOn) => {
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
});

test.each(ENGINES)("on %s a particle runs along the axis of an (R, Z) map", async (_, runOn) => {
  const { particles } = await runOn(
    { ...mapped, particles: one([0, 0, 1], [0, 0, 0]), time: { step: 0.01, end: Math.PI } },
    { files: { "map.csv": MAPS.rz[1] } },
  );
  expect(largestGap(stateOf(particles), [0, 0, -1, 0, 0, 0])).toBeLessThan(1e-3);
});

test.each(ENGINES)(
  "on %s particles circle through the axis of maps that start half a cell from it",
  async (_, runOn) => {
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
  },
);

test("a map of over a million nodes reaches the GPU whole", async () => {
  const n = 104;
  const squares = range(-1, 1, n).map((x) => (x * x) / 2);
  const potential = new Float64Array(n ** 3).map(
    (_, i) => squares[i % n] + squares[Math.floor(i / n) % n] + squares[Math.floor(i / n / n)],
  );
  const files = { "map.npy": npy([n, n, n], potential) };
  const axes = { x: [-1, 1], y: [-1, 1], z: [-1, 1] };
  const { particles } = await run(
    {
      units: "normalized",
      field: [{ type: "map", file: "map.npy", axes, quantities: ["potential"] }],
      particles: one([0.99, 0.99, 0.99], [0, 0, 0]),
      time: { step: 0.002, end: Math.PI },
    },
    { ...GPU, files },
  );
  expect(largestGap(stateOf(particles), [-0.99, -0.99, -0.99, 0, 0, 0])).toBeLessThan(1e-4);
});
