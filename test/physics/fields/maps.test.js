// Maps of closed forms that a cubic spline holds exactly, or nearly.
import { describe, expect, test } from "vitest";
import { largestGap } from "../../support/runs.js";
import { cartesian, grid, load, npy, range, table, turned, valueAt } from "./load.js";

const DEGREE = Math.PI / 180;
const map = (contents, keys) => load({ type: "map", file: "m", ...keys }, contents);
const all = ({ B, E, potential }) => [...B, ...E, potential];

test("an array lies on the scenario's axes, in their units", async () => {
  const nodes = grid([range(0.01, 0.04, 4), range(-0.5, 2, 5), range(3, 1, 6)]);
  const field = await map(
    npy(
      [4, 5, 6, 2],
      nodes.flatMap(([x, y, z]) => [x * z, x + y * y * z]),
    ),
    { axes: { x: ["1 cm", "40 mm"], y: [-0.5, 2], z: [3, 1] }, quantities: ["By", "potential"] },
  );
  expect(largestGap(all(field.at([0.025, 1.5, 1.2])), [0, 0.03, 0, -1, -3.6, -2.25, 2.725])).toBeLessThan(1e-12);
});

describe.each([
  [20, 80],
  [150, 250],
  [-200, -100],
  [100, 400],
])("a sector from %d to %d degrees", (first, last) => {
  const values = (R, phi, Z) => [R * phi, Z - phi, R + phi ** 2, Z * phi];
  const phis = range(first * DEGREE, last * DEGREE, 5);
  const csv = table("R,phi [rad],Z,BR,Bphi,BZ,V", [range(1, 9, 4), phis, range(-9, 9, 4)], values);

  test.each([1, 30, last - first - 1])("has its values %d degrees in", async (degrees) => {
    const phi = (first + degrees) * DEGREE;
    const [BR, Bphi, BZ, V] = values(5, phi, 0.5);
    const exact = [...turned([BR, Bphi, BZ], phi), ...turned([0, -0.5 / 5, -phi], phi), V];
    expect(largestGap(all((await map(csv)).at(cartesian(5, phi, 0.5))), exact)).toBeLessThan(1e-10);
  });

  test("ends at two half-planes, and gives the distance to them", async () => {
    const { domain } = await map(csv);
    for (const degrees of [-10, 10]) {
      const distances = [first + degrees, last - degrees].map((phi) => valueAt(domain, cartesian(5, phi * DEGREE, 0)));
      expect(distances).toEqual(Array(2).fill(expect.closeTo(5 * Math.sin(degrees * DEGREE), 3)));
    }
  });
});

test("deep in a wide sector, the distance to its ends is no more than R", async () => {
  const { domain } = await map(
    table(
      "R,phi [deg],Z,V",
      [
        [0, 20],
        [0, 300],
        [-20, 20],
      ],
      () => [0],
    ),
  );
  expect(valueAt(domain, cartesian(2, 70 * DEGREE, 0))).toBeCloseTo(2 * Math.sin(70 * DEGREE), 4);
  expect(valueAt(domain, cartesian(2, 150 * DEGREE, 0))).toBeCloseTo(2, 4);
});

test("a cylindrical map that goes all the way round has no bounds in phi", async () => {
  const ends = (low, high) => [expect.closeTo(low, 4), expect.closeTo(high, 4)];
  const bounds = [{ cylindrical: true, ranges: [ends(3, 4), [-Infinity, Infinity], ends(-1, 2)] }];
  expect(
    (
      await map(
        table(
          "R,Z,V",
          [
            [3, 4],
            [-1, 2],
          ],
          () => [0],
        ),
      )
    ).bounds,
  ).toEqual(bounds);
  expect(
    (
      await map(
        table(
          "R,phi,Z,V",
          [
            [3, 4],
            [0, 120, 240],
            [-1, 2],
          ],
          () => [0],
        ),
      )
    ).bounds,
  ).toEqual(bounds);
});

test("one period that starts at any phi serves the whole torus", async () => {
  const axes = [range(1, 2, 4), range(-25, 95, 61), range(0, 1, 4)];
  const csv = table("R,phi [deg],Z,BZ", axes, (R, phi) => [R * Math.sin(3 * phi * DEGREE)]);
  const field = await map(csv, { periods: 3 });
  for (const phi of range(-3.1, 3.1, 40))
    expect(field.at(cartesian(1.5, phi, 0.5)).B[2]).toBeCloseTo(1.5 * Math.sin(3 * phi), 5);
});

test("a map holds its faces, and gives the distance to the nearest", async () => {
  const { domain } = await map(
    table(
      "x,y,z,V",
      [
        [-300, 0],
        [1, 2],
        [-1, 3],
      ],
      () => [0],
    ),
  );
  const distances = [
    [-299.9, 1.5, 0],
    [-0.2, 1.5, 0],
    [-9, 1.3, 0],
    [-9, 1.5, 3.4],
  ].map((at) => valueAt(domain, at));
  expect(distances).toEqual([0.1, 0.2, 0.3, -0.4].map((distance) => expect.closeTo(distance, 3)));
  // Float32 rounds a coordinate by a part in ten million.
  expect(valueAt(domain, [-300.0001, 1.5, 0])).toBeGreaterThan(0);
  expect(valueAt(domain, [-9, 2.000001, 0])).toBeGreaterThan(0);
  expect(valueAt(domain, [-300.0005, 1.5, 0])).toBeLessThan(0);
});

describe("the axis", () => {
  const centres = (step, cells) => range(step / 2, step * (cells - 0.5), cells);
  /** BR and Bphi are odd in R, and BZ and the potential are even. */
  const rz = (R, Z) => [-R * Z, 3 * R + R ** 3, 1 + Z * Z + R * R, Z + 2 * R * R];
  const expectAxisymmetric = (field, R, tolerance) => {
    const [BR, Bphi, BZ, V] = rz(R, 0.3);
    const exact = [...turned([BR, Bphi, BZ], 2), ...turned([-4 * R, 0, -1], 2), V];
    expect(largestGap(all(field.at(cartesian(R, 2, 0.3))), exact)).toBeLessThan(tolerance);
  };
  const rzMap = (radii) => map(table("R,Z,BR,Bphi,BZ,V", [radii, range(-1, 1, 5)], rz));

  test.each([2, 6, 40])("is reached from half a cell away by an (R, Z) map of %d cells", async (cells) => {
    const field = await rzMap(centres(0.1, cells));
    for (const R of [0, 1e-4, 0.03, 0.12]) expectAxisymmetric(field, R, 1e-9);
    expect(field.notes.join()).toMatch(/continued to it by symmetry/);
    expect(() => field.at([0.1 * cells, 0, 0])).toThrow(/outside the field map/);
  });

  test("has no radial field, whatever the values and however R was rounded", async () => {
    const radii = centres(1 / 3, 50).map((R) => R.toFixed(3));
    const field = await map(table("R,Z,BR,Bphi,V", [radii, [0, 1]], (R) => Array(3).fill(Math.exp(-R))));
    const { B, E } = field.at([1e-7, 0, 0.5]);
    expect(Math.hypot(...B, ...E)).toBeLessThan(1e-5);
  });

  test.each([1e-6, 1e-9])("is reached by a map that starts at R = %d to avoid it", async (first) => {
    expectAxisymmetric(await rzMap(range(first, 0.01, 11)), 0, 1e-9);
  });

  test.each([1e-9, 1, 1e9])("is resolved to a small part of a cell of %d m", async (step) => {
    const field = await map(table("R,Z,Bphi", [range(0, 3 * step, 4), [-1, 1]], (R) => [R / step]));
    expect(field.at([1e-4 * step, 0, 0]).B[1] / 1e-4).toBeCloseTo(1, 8);
  });

  test("is not reached from a whole cell away, and the run says so", async () => {
    const field = await rzMap(range(0.1, 1, 10));
    expect(() => field.at([0.09, 0, 0])).toThrow(/outside the field map/);
    expect(field.notes.join()).toMatch(/starts at R = 0.1, and particles nearer the axis are off its grid/);
  });

  const skew = (x, y, z) => [0.3 + y * z, -0.7 + x, 1 + x - 2 * y + x * y];
  const threefold = (x, y) => [x * x - y * y - y, x - 2 * x * y, 1 + x ** 3 - 3 * x * y * y];
  const twofold = (x, y) => [x + y, 3 * x - y, 1 + x * y];
  test.each([
    ["an even number of planes", skew, 1, 64, centres(0.2, 5)],
    ["an odd number of planes", skew, 1, 63, centres(0.2, 5)],
    ["three periods", threefold, 3, 32, centres(0.2, 5)],
    ["three periods of an odd number of planes", threefold, 3, 31, centres(0.2, 5)],
    ["two periods", twofold, 2, 31, centres(0.2, 5)],
    ["nodes on the axis", skew, 1, 64, range(0, 1, 5)],
  ])("is crossed by the B of an (R, phi, Z) map with %s", async (_, B, periods, planes, radii) => {
    const axes = [radii, range(0, (2 * Math.PI) / periods, planes + 1), range(-1, 1, 4)];
    const csv = table("R,phi,Z,BR,Bphi,BZ", axes, (R, phi, Z) => turned(B(...cartesian(R, phi, Z)), -phi));
    const field = await map(csv, { periods });
    for (const point of [
      [0, 0, 0.4],
      [0, 1e-5, 0.4],
      [1e-10, 0, 0.4],
      [-1e-3, 0, 0.4],
      [-0.03, 0.04, 0.4],
      [0.2, -0.1, -0.5],
    ]) {
      expect(largestGap(field.at(point).B, B(...point))).toBeLessThan(1e-5);
    }
    expect(field.warnings).toEqual([]);
  });

  test("is crossed by the potential of an (R, phi, Z) map", async () => {
    const axes = [centres(0.2, 5), range(0, 2 * Math.PI, 65), range(-1, 1, 4)];
    const field = await map(table("R,phi,Z,V", axes, (R, phi, Z) => [R * Math.cos(phi) + R * R * Z]));
    expect(largestGap(field.at([0.01, -0.02, 0.5]).E, [-1.01, 0.02, -0.0005])).toBeLessThan(1e-4);
    expect(() => field.at([0, 0, 0.5])).toThrow(/singular/);
  });
});
