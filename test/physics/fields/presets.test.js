import { describe, expect, test } from "vitest";
import { probe } from "../../../dist/node.js";
import { largestGap, SI } from "../../support/runs.js";
import { cartesian, load, turned, valueAt } from "./load.js";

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

const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);
const combine = (a, u, b, v) => u.map((value, k) => a * value + b * v[k]);

describe.each([
  [undefined, undefined],
  [
    [0.1, -0.2, 0.3],
    [2, -3, 6],
  ],
  [
    [-0.4, 0.1, 0],
    [-4, 1, -8],
  ],
  [
    [0, 0, 0.2],
    [0, 0, -2],
  ],
])("with center = %j and axis = %j", (center, axis) => {
  const point = [0.7, -0.5, 0.9];
  const n = (axis ?? [0, 0, 1]).map((value, _, all) => value / Math.hypot(...all));
  const r = combine(1, point, -1, center ?? [0, 0, 0]);
  const z = dot(r, n);
  const across = combine(1, r, -z, n);
  const placed = (field, where = point) => at({ ...field, center, axis }, where);

  test("a dipole is (3 (m.r) r / r^2 - m) mu0 / (4 pi r^3)", async () => {
    const shape = combine((3 * z) / dot(r, r) ** 2.5, r, -(dot(r, r) ** -1.5), n);
    const byMoment = await placed({ type: "dipole", moment: "3e6 A m^2" });
    expect(
      largestGap(
        byMoment.B,
        shape.map((value) => (value * SI.mu0 * 3e6) / (4 * Math.PI)),
      ),
    ).toBeLessThan(1e-14);
    const byField = await placed({ type: "dipole", B0: "30 mT", radius: "70 cm" });
    expect(
      largestGap(
        byField.B,
        shape.map((value) => value * 0.03 * 0.343),
      ),
    ).toBeLessThan(1e-14);
  });

  test("a mirror has Bz = B0 (1 + (ratio - 1) sin^2) and BR = -R Bz' / 2", async () => {
    const angle = (Math.PI * z) / 5;
    const slope = (0.7 * 3 * Math.sin(2 * angle) * Math.PI) / 5;
    const { B } = await placed({ type: "mirror", B0: 0.7, ratio: 4, length: 5 });
    expect(largestGap(B, combine(0.7 * (1 + 3 * Math.sin(angle) ** 2), n, -slope / 2, across))).toBeLessThan(1e-14);
  });

  test("a Penning trap has its quadrupole", async () => {
    const { B, E, potential } = await placed({ type: "penning", B0: 0.7, voltage: "5 kV", size: 3 });
    const strength = 5000 / 9;
    const exact = [...n.map((value) => 0.7 * value), ...combine(-strength * z, n, strength / 2, across)];
    expect(largestGap([...B, ...E], exact)).toBeLessThan(1e-11);
    expect(potential).toBeCloseTo((strength * (z * z - dot(across, across) / 2)) / 2, 11);
  });

  test("a loop has mu0 I a^2 / (2 (a^2 + z^2)^1.5) on its axis", async () => {
    const { B } = await placed({ type: "loop", current: "1 MA", radius: 0.3 }, combine(1, center ?? [0, 0, 0], 0.4, n));
    expect(
      largestGap(
        B,
        n.map((value) => (value * SI.mu0 * 1e6 * 0.09) / 0.25),
      ),
    ).toBeLessThan(1e-14);
  });
});

test("a Harris sheet is (B0 tanh(z / thickness), guide, normal)", async () => {
  const sheet = { type: "harris", B0: "3 mT", thickness: "40 cm" };
  const Bx = 3e-3 * Math.tanh(-0.75);
  expect(largestGap((await at(sheet, [1, 2, -0.3])).B, [Bx, 0, 0])).toBeLessThan(1e-17);
  const { B } = await at({ ...sheet, guide: 0.2, normal: -0.1 }, [1, 2, -0.3]);
  expect(largestGap(B, [Bx, 0.2, -0.1])).toBeLessThan(1e-16);
});

test.each([
  [{}, 1, 3],
  [{ q0: 0.7, q_edge: 0.9 }, 0.7, 0.9],
  [{ q0: -2, q_edge: -5 }, -2, -5],
  [{ q0: 2, q_edge: 2 }, 2, 2],
])("a tokamak with %j has B_theta = B0 r / (q R), and its flux", async (keys, q0, edge) => {
  const [B0, R0, a, r, theta, phi] = [2.5, 3, 0.8, 0.5, 1, 2];
  const field = await load({ type: "tokamak", B0, major_radius: R0, minor_radius: a, ...keys });
  const q = (radius) => q0 + (edge - q0) * (radius / a) ** 2;
  const R = R0 + r * Math.cos(theta);
  const point = cartesian(R, phi, r * Math.sin(theta));
  // A current along +phi makes a field that points down on the outer side.
  const poloidal = (B0 * r) / (q(r) * R);
  const exact = turned([poloidal * Math.sin(theta), (B0 * R0) / R, -poloidal * Math.cos(theta)], phi);
  expect(largestGap(field.at(point).B, exact)).toBeLessThan(1e-14);

  const radii = (end) => Array.from({ length: 1000 }, (_, i) => (end * (i + 0.5)) / 1000);
  const flux = (end) => radii(end).reduce((sum, radius) => sum + (end * radius) / q(radius), 0);
  expect(valueAt(field.flux.psiN, point)).toBeCloseTo(flux(r) / flux(a), 6);
  expect(field.flux).toMatchObject({ R: [2.2, 3.8], Z: [-0.8, 0.8] });
});

test("formulas take quantities, and E is minus the gradient", async () => {
  const formula = { type: "formula", B: ["2 mT", 3, "k * x"], potential: "4 kV", params: { k: "5 cm" } };
  expect(await at(formula, [2, 0, 0])).toEqual({ B: [0.002, 3, 0.1], E: [0, 0, 0], potential: 4000 });
  expect(await at({ type: "uniform", B: [1, 2, 3], E: [4, 5, 6] }, [1, 10, 100])).toEqual({
    B: [1, 2, 3],
    E: [4, 5, 6],
    potential: -654,
  });
});

test("in normalized units mu0 is 1", async () => {
  const { B } = await probe({ units: "normalized", field: [{ type: "loop", current: 3, radius: 2 }] }, [0, 0, 0]);
  expect(largestGap(B, [0, 0, 0.75])).toBeLessThan(1e-15);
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
