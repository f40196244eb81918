// Maps with outside = "zero", along a line.
import { describe, expect, test } from "vitest";
import { probe, run } from "../../../dist/node.js";
import { CPU, GPU, largestGap, one, stateOf } from "../../support/runs.js";
import { load, range, table } from "./load.js";

const uneven = (low, high, nodes) => range(0, 1, nodes).map((u) => low + (high - low) * u * (0.3 + 0.7 * u));
const smoothStep = (u) => u * u * (3 - 2 * u);

/** A gap from z = 1 to 2 that gives a unit charge the energy 1.5, and then a B along z whose integral is 1. */
const filesAt = (zero) => ({
  "gap.csv": table("x,y,z,V", [[-3, 3], [-3, 0, 1, 3], uneven(1, 2, 7)], (_x, _y, z) => [
    zero - 1.5 * smoothStep(z - 1),
  ]),
  "coil.csv": table("R,Z,BZ", [[0, 1, 4], uneven(3, 4, 9)], (_, Z) => [6 * (Z - 3) * (4 - Z)]),
});
const field = ["gap.csv", "coil.csv"].map((file) => ({ type: "map", file, outside: "zero" }));
const line = { units: "normalized", field };

test.each([
  ["the CPU, whatever the potential's zero", CPU, 1e6],
  ["the GPU, whatever the potential's zero", GPU, 1e6],
])("a particle passes two maps on %s", async (_, engine, zero) => {
  const scenario = { ...line, particles: one([0, 0, 0], [0.1, 0, 1]), time: { step: 0.002, end: 4 } };
  const { particles, summary } = await run(scenario, { ...engine, files: filesAt(zero) });
  expect(summary.particles.active).toBe(1);
  // It leaves the gap at vz = 2, so that B turns it by half a radian.
  expect(largestGap(stateOf(particles).slice(3), [0.1 * Math.cos(0.5), -0.1 * Math.sin(0.5), 2])).toBeLessThan(3e-5);
});

test.each([
  [[0, 0, 0], 7],
  [[0, 0, 2.5], 5.5],
  [[9, 0, 1.5], 6.25],
  [[0, 5, 3.5], 5.5],
  [[1e12, -1e12, 1e12], 5.5],
])("at %j there is no field, and the potential is that of the nearest edge", async (point, potential) => {
  const values = await probe(line, point, { files: filesAt(7) });
  expect(values).toEqual({ B: [0, 0, 0], E: [0, 0, 0], potential: expect.closeTo(potential, 9) });
});

describe("at the edge", () => {
  const read = (header, axes, values) => load({ type: "map", file: "m", outside: "zero" }, table(header, axes, values));
  const plane = [range(0, 1, 21), range(-1, 1, 41)];
  const bump = (R, Z) => Math.exp(-10 * (R * R + Z * Z));

  test("a field that has died away gives no warning, whatever the potential's zero", async () => {
    expect((await read("R,Z,Bphi,V", plane, (R, Z) => [R * bump(R, Z), 5000 + bump(R, Z)])).warnings).toEqual([]);
  });

  test("one that has not is whole on the edge, and each side is named", async () => {
    const { warnings, at } = await read("R,Z,Bphi,V", plane, (R, Z) => [R * (1 - R) * (3 + Z), 10 * Z]);
    expect(largestGap([at([0.5, 0, 1]).B[1], at([0.5, 0, 1]).E[2]], [1, -10])).toBeLessThan(1e-9);
    expect(warnings).toEqual([
      expect.stringMatching(/B drops to zero .* reaches 50% at Z = -1 m, 100% at Z = 1 m\./),
      expect.stringMatching(/E drops to zero/),
      expect.stringMatching(/varies along the map's edge, by 20 V at R = 1 m,/),
    ]);
  });

  test("a sector has no field on the axis or beside it", async () => {
    const { at } = await read(
      "R,phi,Z,BZ,V",
      [
        [1, 2],
        [0, 1],
        [0, 1],
      ],
      (R, phi) => [1, R * phi],
    );
    for (const point of [
      [0, 0, 0.5],
      [1.5, -0.1, 0.5],
      [-1.5, 0, 0.5],
    ])
      expect([...at(point).B, ...at(point).E]).toEqual(Array(6).fill(0));
  });
});
