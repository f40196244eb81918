// Maps whose nodes are uneven, against closed forms.
import { describe, expect, test } from "vitest";
import { largestGap } from "../../support/runs.js";
import { cartesian, grid, load, range, table, turned } from "./load.js";

const read = (contents, keys) => load({ type: "map", file: "m", ...keys }, contents);
const valuesAt = (field, point) => {
  const { B, E, potential } = field.at(point);
  return [...B, ...E, potential];
};

const graded = (nodes, strength) => range(-1, 1, nodes).map((u) => Math.sinh(strength * u) / Math.sinh(strength));
/** Steps of 0.1, and ten of `fine` after 0. */
const refined = (fine) => [...range(-1, -0.1, 10), ...range(0, 10 * fine, 11), ...range(0.1, 1, 10)];

describe("the spline", () => {
  test.each([
    ["graded", graded(12, 3)],
    ["graded by a factor of 1e5", graded(21, 13)],
    ["refined at once by a factor of 1000", refined(1e-4)],
    ["of four nodes", [-1, -0.9, 0.7, 1]],
  ])("is exact for cubics on an axis that is %s", async (_, axis) => {
    const field = await read(
      table("x,y,z,Bx,By,Bz,V", [axis, [-1, 0.5, 1], [1, 0.2, 0, -0.1, -1]], (x, y, z) => [
        z ** 3,
        x ** 3 * z,
        y * y,
        x ** 3 + y * y * z - z ** 3,
      ]),
    );
    expect(field.warnings).toEqual([]);
    expect(field.notes.join()).toMatch(/nodes of x are uneven/);
    for (const x of [-1, -0.63, 1e-5, 4.4e-4, 0.05, 1]) {
      const [y, z] = [0.3, -0.9 * x];
      const exact = [z ** 3, x ** 3 * z, y * y, -3 * x * x, -2 * y * z, 3 * z * z - y * y, x ** 3 + y * y * z - z ** 3];
      expect(largestGap(valuesAt(field, [x, y, z]), exact)).toBeLessThan(1e-8);
    }
  });

  test("converges at fourth order, and resolves what an even grid of its size cannot", async () => {
    const peak = (z) => 1 / (1 + (z / 0.02) ** 2);
    const error = async (axis) => {
      const field = await read(table("R,Z,V", [[0, 1], axis], (_, Z) => [peak(Z)]));
      return Math.max(...range(-0.1, 0.1, 41).map((z) => Math.abs(field.at([0.5, 0, z]).potential - peak(z))));
    };
    const [coarse, fine, even] = [
      await error(graded(61, 5)),
      await error(graded(121, 5)),
      await error(range(-1, 1, 121)),
    ];
    expect(coarse / fine).toBeGreaterThan(12);
    expect(fine).toBeLessThan(even / 1000);
  });

  const angles = range(0, 360, 41).map((phi) => phi + 25 * Math.sin((phi * Math.PI) / 180));
  const centres = range(0.5, 7.5, 8).map((i) => 0.1 * i + 0.004 * i * i);
  test.each([
    ["with its first node again", angles],
    ["without it", angles.slice(0, -1)],
  ])("closes round an uneven phi %s, and crosses the axis from the centres of uneven cells", async (_, phi) => {
    const B = (x, y) => [1 + y, x, 2 + x];
    const field = await read(
      table("R,phi [deg],Z,BR,Bphi,BZ", [centres, phi, [0, 1]], (R, degrees) => {
        const angle = (degrees * Math.PI) / 180;
        return turned(B(...cartesian(R, angle, 0)), -angle);
      }),
    );
    expect(field.warnings).toEqual([]);
    for (const R of [0.01, 0.8]) {
      for (const angle of [-0.05, 0.05, 2, 4]) {
        const point = cartesian(R, angle, 0.5);
        expect(largestGap(field.at(point).B, B(...point))).toBeLessThan(2e-4);
      }
    }
  });
});

describe("the checks", () => {
  const warningsOf = async (header, axes, values) => (await read(table(header, axes, values))).warnings.join("\n");
  const mirror = (sign) => (R, Z) => [-0.75 * sign * R * Math.sin(3 * Z), 1.5 - 0.5 * Math.cos(3 * Z)];
  const radii = range(0, 1, 12).map((u) => u * (0.2 + 0.8 * u));
  const scattered = range(-1, 1, 25).map((u, i) => u + 0.03 * Math.sin(i * i));

  describe.each([
    ["graded", graded(25, 4)],
    ["refined", refined(1e-3)],
    ["irregular", scattered],
  ])("on a %s axis", (_, heights) => {
    test("pass an honest field, and find a wrong sign", async () => {
      expect(await warningsOf("R,Z,BR,BZ", [radii, heights], mirror(1))).toBe("");
      expect(await warningsOf("R,Z,BR,BZ", [radii, heights], mirror(-1))).toMatch(/div B is far from 0/);
    });

    test("pass a smooth peak between nodes, and find a jump", async () => {
      expect(await warningsOf("R,Z,V", [radii, heights], (_, Z) => [Math.cos(3 * (Z - 0.55))])).toBe("");
      expect(await warningsOf("R,Z,V", [radii, heights], (_, Z) => [Z > 0.45 ? 100 : 0])).toMatch(/overshoots/);
    });
  });

  test("state the overshoot that a wide cell makes of a jump four fine cells away", async () => {
    const field = await read(table("R,Z,V", [[0, 1], refined(1e-4)], (_, Z) => [Z > 5.5e-4 ? 100 : 0]));
    const beyond = range(0.001, 0.1, 50).map((z) => Math.abs(field.at([0.5, 0, z]).potential - 100));
    const [, stated] = /by ([\d.]+) V near R = 0 m, Z = 0.05/.exec(field.warnings[0]);
    expect(stated / Math.max(...beyond)).toBeCloseTo(1, 1);
  });

  test("find noise that a wide cell magnifies", async () => {
    const noisy = (_, Z) => [1 + 2e-4 * Math.sin(1e9 * Z * Z)];
    expect(await warningsOf("R,Z,BZ", [radii, refined(1e-4)], noisy)).toMatch(/overshoots/);
    expect(await warningsOf("R,Z,BZ", [radii, refined(5e-3)], noisy)).toBe("");
  });

  test("state the error where two refined axes magnify rounding that neither would alone", async () => {
    const V = (R, Z) => Math.exp(0.7 * R + 0.9 * Z);
    const axes = [refined(1e-4).map((R) => R + 2), refined(1e-4)];
    const field = await read(table("R,Z,V", axes, (R, Z) => [V(R, Z).toPrecision(6)]));
    const middles = [-0.05, 0.0505];
    const errors = grid([middles, middles]).map(([R, Z]) => field.at([2 + R, 0, Z]).potential - V(2 + R, Z));
    const [, stated] = /off by about ([\d.]+) V/.exec(field.warnings.join());
    expect(stated / Math.max(...errors.map(Math.abs))).toBeCloseTo(1, 1);
    expect(field.notes.join()).toMatch(/float32 may leave E wrong/);
  });

  test("warn of a plane that is missing", async () => {
    const heights = range(0, 2, 9).toSpliced(3, 1);
    expect(await warningsOf("R,Z,BZ", [[0, 1], heights], () => [1])).toMatch(/gap between 0.5 and 1,/);
  });

  test("warn of nodes that look like even ones with too few digits", async () => {
    const rounded = range(0, 1, 31).map((Z) => Z.toFixed(2));
    expect(await warningsOf("R,Z,BZ", [[0, 1], rounded], () => [1])).toMatch(/even nodes that were rounded/);
  });
});
