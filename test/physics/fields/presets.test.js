import { expect, test } from "vitest";
import { probe } from "../../../dist/node.js";
import { largestGap, SI } from "../../support/runs.js";

const at = (field, point) => probe({ species: { name: "proton" }, field: [field].flat() }, point);
const cross = (a, b) => [0, 1, 2].map((k) => a[(k + 1) % 3] * b[(k + 2) % 3] - a[(k + 2) % 3] * b[(k + 1) % 3]);

const PRESETS = [
  { type: "mirror", B0: 1, ratio: 3, length: 2, center: [0.1, 0, 0], axis: [1, 2, -3] },
  { type: "loop", current: "1 MA", radius: 0.7, axis: [0, 1, 1] },
  { type: "dipole", moment: 1e7, axis: [1, 0, -1] },
  { type: "harris", B0: 1, thickness: 0.5, normal: 0.1, guide: 0.2 },
  { type: "tokamak", B0: 2, major_radius: 1, minor_radius: 0.4 },
];

test.each(PRESETS)("the $type has no divergence", async (field) => {
  const [point, h] = [[0.9, -0.4, 0.3], 1e-5];
  let divergence = 0;
  for (const k of [0, 1, 2]) {
    for (const sign of [1, -1])
      divergence += (sign * (await at(field, point.with(k, point[k] + sign * h))).B[k]) / (2 * h);
  }
  expect(Math.abs(divergence)).toBeLessThan(1e-7);
});

test.each([
  [0, 0, 0],
  [0, 0, 0.4],
  [1e-9, 0, 0.2],
  [0.3, -0.2, 0.1],
  [0.49, 0, 0.01],
  [30, 40, -20],
])("a loop's field at (%d, %d, %d) is Biot and Savart's", async (...point) => {
  const [a, current, pieces] = [0.5, 1000, 20_000];
  const exact = [0, 0, 0];
  for (let n = 0; n < pieces; n++) {
    const [c, s] = [Math.cos((2 * Math.PI * n) / pieces), Math.sin((2 * Math.PI * n) / pieces)];
    const offset = [point[0] - a * c, point[1] - a * s, point[2]];
    for (const [k, value] of cross([-s, c, 0], offset).entries())
      exact[k] += (SI.mu0 * current * a * value) / (2 * pieces * Math.hypot(...offset) ** 3);
  }
  expect(
    largestGap((await at({ type: "loop", current, radius: a }, point)).B, exact) / Math.hypot(...exact),
  ).toBeLessThan(1e-11);
});

test("a distant loop is a dipole", async () => {
  const place = { center: [1, 2, 3], axis: [2, -1, 2] };
  const [loop, dipole] = await Promise.all(
    [
      { type: "loop", current: 5, radius: 0.01, ...place },
      { type: "dipole", moment: 5e-4 * Math.PI, ...place },
    ].map((field) => at(field, [20, -7, 11])),
  );
  expect(largestGap(loop.B, dipole.B) / Math.hypot(...dipole.B)).toBeLessThan(1e-6);
});

test("a mirror has its ratio at the throats, and a tokamak its safety factor", async () => {
  expect((await at({ type: "mirror", B0: 2, ratio: 3, length: 4 }, [0, 0, -2])).B[2]).toBeCloseTo(6, 12);
  const [, toroidal, poloidal] = (
    await at({ type: "tokamak", B0: 2, major_radius: 3, minor_radius: 1, q0: 1, q_edge: 4 }, [4, 0, 0])
  ).B;
  expect(toroidal).toBeCloseTo(1.5, 12);
  expect(toroidal / (3 * poloidal)).toBeCloseTo(-4, 12);
});

test("fields add, and a vector potential gives its curl", async () => {
  const A = ["-y * sqrt(x^2 + y^2) / 3", "x * sqrt(x**2 + y**2) / 3", 0];
  const { B, E, potential } = await at(
    [
      { type: "formula", A, potential: "x * y" },
      { type: "uniform", B: ["10 G", 0, 0], E: [0, 0, "1 V/cm"] },
    ],
    [3, 4, 2],
  );
  expect(largestGap([...B, ...E, potential], [1e-3, 0, 5, -4, -3, 100, -188])).toBeLessThan(1e-13);
});
