// Each law against the closed forms of its moments.
import { describe, expect, test } from "vitest";
import { Random, threefry } from "../../../src/physics/sources/random.js";
import { SI } from "../../support/runs.js";
import { draw, expectMean } from "./draw.js";

const KEV = (1000 * SI.e) / SI.deuteron;
const CENTER = [1, -2, 3];
const ORIGIN = [0, 0, 0];
/** Three perpendicular unit vectors, none near an axis. */
const [ACROSS, SIDEWAYS, AXIS] = [
  [3 / 7, -6 / 7, 2 / 7],
  [6 / 7, 2 / 7, -3 / 7],
  [2 / 7, 3 / 7, 6 / 7],
];

/** A vector's component along `unit`, measured from `center`. */
const along =
  (unit, center = CENTER) =>
  (p) =>
    unit[0] * (p[0] - center[0]) + unit[1] * (p[1] - center[1]) + unit[2] * (p[2] - center[2]);

/** Along each of three axes: the mean is at the centre, and the second and fourth moments are as given. */
function expectMoments(vectors, center, moments, axes = [ACROSS, SIDEWAYS, AXIS]) {
  for (const [k, [second, fourth]] of moments.entries()) {
    const component = along(axes[k], center);
    expectMean(vectors, component, 0);
    expectMean(vectors, (p) => component(p) ** 2, second);
    expectMean(vectors, (p) => component(p) ** 4, fourth);
    expectMean(vectors, (p) => component(p) * along(axes[(k + 1) % 3], center)(p), 0);
  }
}

const XYZ = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const normal = (variance) => [variance, 3 * variance ** 2];
const uniform = (halfWidth) => [halfWidth ** 2 / 3, halfWidth ** 4 / 5];
/** Of a component of a point on a circle. */
const circle = (radius) => [radius ** 2 / 2, (3 * radius ** 4) / 8];
const thrice = (moments) => [moments, moments, moments];
const everyIs = (vectors, value, exact) =>
  expect(vectors.find((p) => !(Math.abs(value(p) / exact - 1) < 1e-12))).toBeUndefined();

test.each([
  [0, [0x6b200159, 0x99ba4efe]],
  [-1, [0x1cb996fc, 0xbb002be7]],
])("Threefry gives Random123's known answer for words of %i", (word, answer) => {
  const out = new Uint32Array(2);
  threefry(Int32Array.of(word, word), Int32Array.of(word, word), out);
  expect([...out]).toEqual(answer);
});

test("a uniform number has 52 of those bits, and a pair of normal ones 32 each, centred in their intervals", () => {
  const random = new Random(0, 0);
  random.start(0);
  expect(random.uniform()).toBe((0x6b200159_99ba4 + 0.5) / 2 ** 52);
  const [u, v] = [0x6b200159, 0x99ba4efe].map((word) => (2 * word + 1) / 2 ** 32 - 1);
  const stretch = Math.sqrt((-2 * Math.log(u * u + v * v)) / (u * u + v * v));
  random.start(0);
  expect([random.normal(), random.normal()]).toEqual([u * stretch, v * stretch]);
});

test("a gamma variable of shape 1 is exponential", () => {
  const random = new Random(1, 0);
  const values = Array.from({ length: 40_000 }, () => random.gamma(1));
  for (const x of [0.02, 0.5, 3]) expectMean(values, (value) => Number(value > x), Math.exp(-x));
});

describe.each([
  ["position", "x", (at) => ({ type: "point", at }), "300 cm"],
  ["velocity", "v", (value) => ({ type: "fixed", value }), "0.003 km/s"],
])("a %s", (key, drawn, fixed, three) => {
  test("that is fixed", async () => {
    const vectors = (await draw({ count: 2, [key]: fixed([1, -2, three]) }))[drawn];
    expect(vectors.map((p) => [...p])).toEqual([CENTER, CENTER]);
  });

  test("in a box", async () => {
    const vectors = (await draw({ [key]: { type: "box", min: [-1, -2, 2], max: [three, -2, 4] } }))[drawn];
    expectMoments(vectors, CENTER, [2, 0, 1].map(uniform), XYZ);
  });

  test("in a Gaussian", async () => {
    const vectors = (await draw({ [key]: { type: "gaussian", center: CENTER, sigma: [1, 2, three] } }))[drawn];
    expectMoments(vectors, CENTER, [1, 4, 9].map(normal), XYZ);
  });
});

describe("positions", () => {
  test("in a sphere", async () => {
    const { x } = await draw({ position: { type: "sphere", center: CENTER, radius: 2 } });
    expectMoments(x, CENTER, thrice([2 ** 2 / 5, (3 * 2 ** 4) / 35]));
  });

  test("in a slanted cylinder", async () => {
    const { x } = await draw({ position: { type: "cylinder", radius: 2, length: 6, center: CENTER, axis: [2, 3, 6] } });
    const disc = [2 ** 2 / 4, 2 ** 4 / 8];
    expectMoments(x, CENTER, [disc, disc, uniform(3)]);
  });

  test("in a torus, which has more volume outboard", async () => {
    const position = { type: "torus", major_radius: 2, minor_radius: 1.5, center: CENTER, axis: [-2, -3, -6] };
    const { x } = await draw({ position });
    expectMean(x, (p) => Math.hypot(along(ACROSS)(p), along(SIDEWAYS)(p)), 2 + 1.5 ** 2 / 8);
    expectMean(x, (p) => along(AXIS)(p) ** 2, 1.5 ** 2 / 4);
    for (const unit of [ACROSS, SIDEWAYS, AXIS]) expectMean(x, along(unit), 0);
  });

  // With a constant q, the flux is r^2 / a^2.
  test.each([
    [0.25, 0.81],
    [0.5, 0.505],
    [0, 1],
  ])("between the flux %d and %d", async (low, high) => {
    const field = [{ type: "tokamak", B0: 1, major_radius: 2, minor_radius: 1, q0: 2, q_edge: 2 }];
    const { x } = await draw({ position: { type: "flux", range: [low, high] } }, { units: "normalized", field });
    const flux = (p) => (Math.hypot(p[0], p[1]) - 2) ** 2 + p[2] ** 2;
    expect(x.find((p) => !(flux(p) > low - 1e-9 && flux(p) < high + 1e-9))).toBeUndefined();
    const middle = (low + high) / 2;
    expectMean(x, flux, middle);
    expectMean(x, (p) => Math.hypot(p[0], p[1]), 2 + middle / 4);
    expectMean(x, (p) => p[2] ** 2, middle / 2);
    for (const unit of XYZ) expectMean(x, along(unit, ORIGIN), 0);
  });
});

describe("velocities", () => {
  const IN_FIELD = { species: { name: "deuteron" }, field: [{ type: "uniform", B: [2, 3, 6] }] };
  const drift = [1e5, -2e5, 3e5];

  test("a drifting Maxwellian has the variance kT/m in each component", async () => {
    const { v } = await draw({ velocity: { type: "maxwellian", temperature: "2 keV", drift } });
    expectMoments(v, drift, thrice(normal(2 * KEV)));
  });

  test("a bi-Maxwellian is set about B", async () => {
    const velocity = { type: "maxwellian", parallel: "1 keV", perpendicular: "3 keV", drift };
    expectMoments((await draw({ velocity }, IN_FIELD)).v, drift, [3 * KEV, 3 * KEV, KEV].map(normal));
  });

  test("a kappa distribution has the same variance, and a longer tail", async () => {
    const { v } = await draw({ velocity: { type: "kappa", temperature: "1 keV", kappa: 6, drift } });
    expectMoments(v, drift, thrice([KEV, (3 * KEV ** 2 * (6 - 1.5)) / (6 - 2.5)]));
  });

  test("with kappa = 2, a component has Student's distribution of three degrees of freedom", async () => {
    const velocity = { type: "kappa", temperature: "1 keV", kappa: 2 };
    const { v } = await draw({ count: 100_000, velocity });
    for (const t of [0.3, 1, 4]) {
      expectMean(
        v,
        (p) => Number(Math.abs(p[1]) < t * Math.sqrt(KEV)),
        (2 / Math.PI) * (t / (1 + t * t) + Math.atan(t)),
      );
    }
  });

  test("isotropic ones have one energy", async () => {
    const { v } = await draw({ velocity: { type: "isotropic", energy: "80 keV" } });
    const speed = Math.sqrt(160 * KEV);
    everyIs(v, (p) => Math.hypot(...p), speed);
    expectMoments(v, ORIGIN, thrice(uniform(speed)));
  });

  test("a beam has its pitch, and any gyrophase", async () => {
    const { v } = await draw({ velocity: { type: "beam", speed: 10, pitch: -0.6 } }, IN_FIELD);
    everyIs(v, along(AXIS, ORIGIN), -6);
    expectMoments(v, ORIGIN, [circle(8), circle(8)], [ACROSS, SIDEWAYS, AXIS]);
  });

  test("a beam runs along its direction, or is uniform in a range of pitch about it", async () => {
    const beam = { type: "beam", speed: 10, direction: [2, 3, 6] };
    everyIs((await draw({ count: 5, velocity: beam })).v, along(AXIS, ORIGIN), 10);
    const { v } = await draw({ velocity: { ...beam, pitch: [0.2, 0.8] } });
    everyIs(v, (p) => Math.hypot(...p), 10);
    expectMean(v, along(AXIS, ORIGIN), 5);
    expectMean(v, (p) => (along(AXIS, ORIGIN)(p) - 5) ** 2, uniform(3)[0]);
  });

  test("oscillators on a shell have its energy, also where that is not quadratic in p", async () => {
    const A = [
      [3, 1],
      [1, 2],
    ];
    const oscillator = { A, eps: 0.5, kinetic: A, potential: "q1^4 + p2^4 / 4" };
    const particles = {
      count: 2000,
      position: { type: "gaussian", sigma: 0.5 },
      velocity: { type: "shell", energy: 2 },
    };
    const { x, v } = await draw(particles, { oscillator });
    const form = ([a, b]) => 3 * a * a + 2 * a * b + 2 * b * b;
    const energies = x.map((q, i) => 2 * form(q) + form(v[i]) / 2 + q[0] ** 4 + v[i][1] ** 4 / 4);
    everyIs(energies, (energy) => energy, 2);
    expectMean(v, (p) => p[0] ** 2 / (p[0] ** 2 + p[1] ** 2), 0.5);
    expectMean(v, (p) => p[0], 0);
  });
});

test("seeds, and positions and velocities, are independent", async () => {
  const laws = { position: { type: "gaussian", sigma: 1 }, velocity: { type: "gaussian", sigma: 1 } };
  const a = await draw({ ...laws, seed: 7 });
  const b = await draw({ ...laws, seed: 7 + 2 ** 32 });
  const ids = [...a.x.keys()];
  expectMean(ids, (i) => a.x[i][0] * b.x[i][0], 0);
  expectMean(ids, (i) => a.x[i][0] * a.v[i][0], 0);
});
