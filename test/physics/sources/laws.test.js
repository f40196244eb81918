import { describe, expect, test } from "vitest";
import { run } from "../../../dist/node.js";
import { threefry } from "../../../src/physics/sources/random.js";
import { CPU, component, mean, SI, variance, vectorOf } from "../../support/runs.js";

const COUNT = 100_000;
const KEV = (1000 * SI.e) / SI.deuteron;

async function draw({ field = [], seed, ...laws }) {
  const particles = {
    count: COUNT,
    seed,
    position: { type: "point", at: [0, 0, 0] },
    velocity: { type: "fixed", value: [0, 0, 0] },
    ...laws,
  };
  return (await run({ species: { name: "deuteron" }, field, particles, time: { step: 1e-9, steps: 0 } }, CPU))
    .particles;
}

const each = (vectors, value) => Float64Array.from({ length: COUNT }, (_, i) => value(...vectorOf(vectors, i)));

/** Within four standard errors. */
const expectMean = (values, exact) =>
  expect(Math.abs(mean(values) - exact)).toBeLessThan(4 * Math.sqrt(variance(values) / values.length));

test.each([
  [0, [0x6b200159, 0x99ba4efe]],
  [-1, [0x1cb996fc, 0xbb002be7]],
])("Threefry gives Random123's known answer for words of %i", (word, answer) => {
  const out = new Uint32Array(2);
  threefry(Int32Array.of(word, word), Int32Array.of(word, word), out);
  expect([...out]).toEqual(answer);
});

describe("positions", () => {
  test("in a box, a Gaussian and a sphere", async () => {
    const box = await draw({ position: { type: "box", min: [0, 1, 2], max: ["300 cm", 1, 4] } });
    expectMean(
      each(box.position, (x) => x * x),
      3,
    );
    const gaussian = await draw({ position: { type: "gaussian", center: [1, 2, 3], sigma: [1, 2, 3] } });
    expectMean(
      each(gaussian.position, (_, y) => (y - 2) ** 4),
      48,
    );
    expectMean(
      each(gaussian.position, (x, y) => (x - 1) * (y - 2)),
      0,
    );
    const sphere = await draw({ position: { type: "sphere", center: [0, 0, 5], radius: 2 } });
    expectMean(
      each(sphere.position, (x, y, z) => x * x + y * y + (z - 5) ** 2),
      2.4,
    );
  });

  test("in a slanted cylinder", async () => {
    const { position } = await draw({ position: { type: "cylinder", radius: 2, length: 6, axis: [3, 0, 4] } });
    expectMean(
      each(position, (x, _, z) => (0.6 * x + 0.8 * z) ** 2),
      3,
    );
    expectMean(
      each(position, (x, y, z) => (0.8 * x - 0.6 * z) ** 2 + y * y),
      2,
    );
  });

  test("in a torus, which has more volume outboard", async () => {
    const { position } = await draw({ position: { type: "torus", major_radius: 2, minor_radius: 1 } });
    expectMean(
      each(position, (x, y) => Math.hypot(x, y)),
      2 + 1 / 8,
    );
    expectMean(
      each(position, (x) => x),
      0,
    );
  });

  test("in a range of flux", async () => {
    const field = [{ type: "tokamak", B0: 1, major_radius: 2, minor_radius: 1, q0: 2, q_edge: 2 }];
    const { position } = await draw({ field, position: { type: "flux", range: [0.25, 0.81] } });
    const flux = each(position, (x, y, z) => (Math.hypot(x, y) - 2) ** 2 + z * z);
    expect(flux.every((value) => value > 0.25 - 1e-9 && value < 0.81 + 1e-9)).toBe(true);
    expectMean(flux, 0.53);
    expectMean(
      each(position, (x, y) => Math.hypot(x, y)),
      2 + 0.53 / 4,
    );
  });
});

describe("velocities", () => {
  const field = [{ type: "uniform", B: [0, -3, -4] }];
  const along = (_, y, z) => -0.6 * y - 0.8 * z;

  test("a drifting Maxwellian has the variance kT/m in each component", async () => {
    const { velocity } = await draw({
      velocity: { type: "maxwellian", temperature: "2 keV", drift: ["100 km/s", 0, 0] },
    });
    for (const [k, drift] of [1e5, 0, 0].entries()) {
      expectMean(component(velocity, k), drift);
      expectMean(
        component(velocity, k).map((v) => (v - drift) ** 2),
        2 * KEV,
      );
    }
  });

  test("a bi-Maxwellian is set about B", async () => {
    const { velocity } = await draw({
      field,
      velocity: { type: "maxwellian", parallel: "1 keV", perpendicular: "3 keV" },
    });
    expectMean(
      each(velocity, (...v) => along(...v) ** 2),
      KEV,
    );
    expectMean(
      each(velocity, (x) => x * x),
      3 * KEV,
    );
    expectMean(
      each(velocity, (x) => x ** 4),
      27 * KEV ** 2,
    );
  });

  test("a kappa distribution has the same variance, and a longer tail", async () => {
    const { velocity } = await draw({ velocity: { type: "kappa", temperature: "1 keV", kappa: 6 } });
    expectMean(
      each(velocity, (x) => x * x),
      KEV,
    );
    expectMean(
      each(velocity, (x) => x ** 4),
      (3 * KEV ** 2 * 4.5) / 3.5,
    );
  });

  test("isotropic ones have one energy", async () => {
    const { velocity } = await draw({ velocity: { type: "isotropic", energy: "80 keV" } });
    expect(each(velocity, Math.hypot).every((v) => Math.abs(v / Math.sqrt(160 * KEV) - 1) < 1e-12)).toBe(true);
    expectMean(
      each(velocity, (_, y) => y ** 4),
      (160 * KEV) ** 2 / 5,
    );
  });

  test("a beam has its pitch, and any gyrophase", async () => {
    const { velocity } = await draw({ field, velocity: { type: "beam", speed: 10, pitch: -0.6 } });
    expect(each(velocity, along).every((v) => Math.abs(v + 6) < 1e-12)).toBe(true);
    expectMean(component(velocity, 0), 0);
    expectMean(
      each(velocity, (x) => x * x),
      32,
    );
  });
});

test("seeds, and positions and velocities, are independent", async () => {
  const laws = { position: { type: "gaussian", sigma: 1 }, velocity: { type: "gaussian", sigma: 1 } };
  const [a, b] = [await draw({ ...laws, seed: 7 }), await draw({ ...laws, seed: 7 + 2 ** 32 })];
  expectMean(
    a.position.map((x, k) => x * b.position[k]),
    0,
  );
  expectMean(
    a.position.map((x, k) => x * a.velocity[k]),
    0,
  );
});
