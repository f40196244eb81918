// A map that is wrong as physics gets a warning, and an honest one gets none.
import { describe, expect, test } from "vitest";
import { run } from "../../../dist/node.js";
import { CPU, one } from "../../support/runs.js";
import { cartesian, grid, load, npy, range, table, turned } from "./load.js";

const warningsOf = async (contents, keys) => (await load({ type: "map", file: "m", ...keys }, contents)).warnings;

/** Each takes a field in Cartesian components to a table with about `n` nodes on each axis. */
const box = (B, n, half = 1) =>
  table("x,y,z,Bx,By,Bz", [range(-half, half, n), range(-half, half, n), range(-1, 1, n + 1)], B);
const plane = (B, n, radius = 1) =>
  table("R,Z,BR,Bphi,BZ", [range(0, radius, n), range(-1, 1, n + 2)], (R, Z) => B(R, 0, Z));
const torus = (B, n, radius = 1, signs = [1, 1, 1]) =>
  table("R,phi,Z,BR,Bphi,BZ", [range(0, radius, n), range(0, 2 * Math.PI, n + 2), range(-1, 1, n)], (R, phi, Z) =>
    turned(B(...cartesian(R, phi, Z)), -phi).map((value, k) => value * signs[k]),
  );
const volts = (V, n) => table("R,Z,V", [range(0, 1, n), range(-1, 1, n + 1)], (R, Z) => [V(R, Z)]);

const times =
  (B, factors) =>
  (...point) =>
    B(...point).map((value, k) => value * factors[k]);
const mirror = (x, y, z) => [-0.75 * x * Math.sin(3 * z), -0.75 * y * Math.sin(3 * z), 1.5 - 0.5 * Math.cos(3 * z)];
const bottle = (x, y, z) => [-0.75 * x * z, -0.75 * y * z, 0.25 + 0.75 * z * z];

/** A loop of current inside the grid, by Biot and Savart. */
const coil = (radius, height) => (x, y, z) => {
  const B = [0, 0, 0];
  for (let n = 0; n < 400; n++) {
    const [c, s] = [Math.cos((n * Math.PI) / 200), Math.sin((n * Math.PI) / 200)];
    const [dx, dy, dz] = [x - radius * c, y - radius * s, z - height];
    const weight = (dx * dx + dy * dy + dz * dz) ** -1.5 / 400;
    B[0] += weight * c * dz;
    B[1] += weight * s * dz;
    B[2] -= weight * (s * dy + c * dx);
  }
  return B;
};

/** Seeded errors, nearly normal with a standard deviation of 1. */
function errors() {
  let state = 1;
  const uniform = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 31 - 1;
  };
  return () => uniform() + uniform() + uniform();
}

function noisy(B, size) {
  const error = errors();
  return (...point) => B(...point).map((value) => value + size * error());
}

describe("no warning is given for", () => {
  const error = errors();
  const thin = (planes) => [range(-1, 1, 15), range(-0.01, 0.01, planes), range(-1, 1, 15)];
  test.each(
    Object.entries({
      "a mirror on 4 nodes": () => box(mirror, 4, 0.3),
      "a mirror in (R, Z) on 5 nodes": () => plane(mirror, 5, 0.3),
      "a mirror across the axis of (R, phi, Z)": () => torus((x, y, z) => mirror(x - 0.2, y, z), 7),
      "a mirror rounded to two digits": () => plane((...point) => mirror(...point).map((B) => B.toFixed(2)), 60, 0.1),
      "a mirror with 2% of noise": () => plane(noisy(mirror, 0.03), 30, 0.1),
      "a uniform field with 5% of noise": () =>
        box(
          noisy(() => [0, 0, 1], 0.05),
          12,
        ),
      "a uniform field with small, smooth errors": () =>
        box((x, y, z) => [Math.sin(9 * x + y) / 1e3, 0, 1 + Math.cos(7 * z) / 1e3], 14),
      "two noisy planes close together": () => table("x,y,z,Bx,By,Bz", thin(2), noisy(mirror, 0.01)),
      "three noisy planes close together": () => table("x,y,z,Bx,By,Bz", thin(3), noisy(mirror, 0.01)),
      "a coil between the nodes": () => plane(coil(0.525, 0.04), 21),
      "a coil close to a node": () => plane(coil(0.504, 0.003), 21),
      "a coil in a box": () => box(coil(0.53, 0.04), 14),
      "a coil in (R, phi, Z)": () => torus(coil(0.53, 0.04), 12),
      "a current sheet one cell thick": () => box((_x, _y, z) => [Math.tanh(5 * z - 0.1), 0, 0.1], 10),
      "a peak of potential between two nodes": () => volts((R, Z) => Math.exp(-20 * (R * R + (Z - 0.1) ** 2)), 10),
      "a wave of potential with four nodes to a period": () => volts((_, Z) => Math.sin(5 * Math.PI * Z + 0.4), 20),
      "a ramp of potential that starts at a kink": () => volts((_, Z) => Math.max(0, Z), 16),
      "a step of potential over four cells": () => volts((_, Z) => Math.min(Math.max(Z, 0), 0.4), 20),
      "a potential that is all noise": () => volts(() => 5 + error(), 60),
      "a constant potential": () => volts(() => 0.1, 8),
    }),
  )("%s", async (_, contents) => {
    expect(await warningsOf(contents())).toEqual([]);
  });
});

describe("div B is far from 0 with", () => {
  test.each(
    Object.entries({
      "BR of the wrong sign": () => plane(times(mirror, [-1, 1, 1]), 5, 0.3),
      "BR too large by a factor of 2": () => plane(times(mirror, [2, 1, 1]), 9, 0.3),
      "BR of the wrong sign below the midplane": () => plane((x, y, z) => mirror(x, y, Math.abs(z)), 9, 0.3),
      "BR of the wrong sign, and noise": () => plane(noisy(times(mirror, [-1, 1, 1]), 0.003), 30, 0.3),
      "BR of the wrong sign round a coil": () => plane(times(coil(0.525, 0.04), [-1, 1, 1]), 21),
      "no BR": () => table("R,Z,BZ", [range(0, 0.3, 5), range(-1, 1, 9)], (R, Z) => [mirror(R, 0, Z)[2]]),
      "Bx of the wrong sign": () => box(times(mirror, [-1, 1, 1]), 6, 0.3),
      "Bx and By exchanged": () => box((x, y, z) => mirror(y, x, z), 6, 0.3),
      "Bz in gauss": () => box(times(mirror, [1, 1, 1e4]), 6, 0.3),
      "Bphi of the wrong sign": () => torus(() => [1, 0, 1], 7, 1, [1, -1, 1]),
    }),
  )("%s", async (_, contents) => {
    expect(await warningsOf(contents())).toEqual([expect.stringMatching(/^m: div B is far from 0/)]);
  });

  test("a fault in a map so large that it is sampled", async () => {
    const nodes = grid([range(0, 1, 300), range(-1, 1, 300)]);
    const values = nodes.flatMap(([R, Z]) => times(mirror, [Z > 0 ? -1 : 1, 1, 1])(R, 0, Z));
    const [warning] = await warningsOf(npy([300, 300, 3], values), { axes: { R: [0, 1], Z: [-1, 1] } });
    expect(warning).toMatch(/far from 0 in (49|50|51)% of the map.* it is 3 T\/m/);
  });

  test("a mirror that then confines nothing, and the run says where and how much", async () => {
    const study = (B) =>
      run(
        {
          species: { name: "proton" },
          field: [{ type: "map", file: "m" }],
          particles: {
            count: 100,
            position: { type: "point", at: [0, 0, 0] },
            velocity: { type: "isotropic", energy: "1 keV" },
          },
          time: { step: "3 ns", end: "10 us" },
        },
        { ...CPU, files: { m: plane(B, 7, 0.3) } },
      );
    const [wrong, right] = [(await study(times(bottle, [-1, 1, 1]))).summary, (await study(bottle)).summary];
    expect(wrong.warnings[0]).toMatch(/At R = [\d.]+ m, Z = -?0.75 m it is -?2.25 T\/m, or 100%/);
    expect(right.warnings.join()).not.toMatch(/div B|spline/);
    expect(Math.abs(right.confined.fraction - Math.sqrt(1 - 1 / 4))).toBeLessThan(0.1);
  });
});

describe("the spline overshoots", () => {
  const error = errors();
  const spike = (x, y, z) => bottle(x, y, z).map((B, k) => (k === 2 && Math.hypot(x - 0.5, z) < 0.01 ? 10 * B : B));
  const wedge = (x, y) => [0, 0, y > 0 && y < 2 * x ? 1 : 0.2];
  test.each(
    Object.entries({
      "a step in the potential": [() => volts((_, Z) => (Z > 0.05 ? 100 : 0), 5), "the potential"],
      "a step with a node halfway up": [() => volts((_, Z) => 50 * Math.sign(Z), 16), "the potential"],
      "a step on a slope, with noise": [
        () => volts((R, Z) => (Z > 0.05 ? 100 : 0) + 20 * R * R + 5 * Z + error() / 2, 20),
        "the potential",
      ],
      "a small electrode": [() => volts((R, Z) => (Math.hypot(R - 0.5, Z) < 0.12 ? 1 : 0), 20), "the potential"],
      "a slanting step in B": [() => box((x, y) => [0, 0, x + y / 2 > 0.05 ? 1 : 0.2], 10), "Bz"],
      "a step in B along R": [() => plane((R) => [0, 0, R < 0.52 ? 1 : 0], 12), "BZ"],
      "a step in B at the seam of phi": [() => torus(wedge, 14), "BZ"],
      "one wrong node": [() => plane(spike, 11), "BZ"],
    }),
  )("%s", async (_, [contents, name]) => {
    expect(await warningsOf(contents())).toContainEqual(expect.stringContaining(`The spline of ${name} overshoots`));
  });

  test.each([0, 5000, -1e7])("by as much as the run says, when the potential's zero is at %d V", async (zero) => {
    const m = table("x,y,z,V", [[-0.01, 0.01], [-0.01, 0.01], range(0, 0.11, 12)], (_x, _y, z) => [
      zero + (z > 0.055 ? 100 : 0),
    ]);
    const scenario = {
      species: { name: "proton" },
      field: [{ type: "map", file: "m" }],
      particles: one([0, 0, 0.005], [0, 0, 1e3]),
      time: { step: "0.2 ns", steps: 1 },
    };
    const { summary } = await run(scenario, { ...CPU, files: { m } });
    expect(summary.warnings[0]).toMatch(/overshoots its nodes by 10.8 V near .* z = 0.0[46]5 m/);
    const field = await load(scenario.field[0], m);
    const highest = Math.max(...range(0.06, 0.07, 50).map((z) => field.at([0, 0, z]).potential));
    expect(highest - zero).toBeCloseTo(110.8, 1);
  });
});
