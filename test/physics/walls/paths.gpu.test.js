// Walls are met along a step's path, and a reflection happens where the path meets the face.
import { describe, expect, test } from "vitest";
import { run } from "../../../dist/node.js";
import { CPU, component, ENGINES, GPU, largestGap, mean, one, stateOf } from "../../support/runs.js";

const FAR = Infinity;
const UNIFORM = [{ type: "uniform", B: [0, 0, 1] }];
const TWENTIETH = Math.PI / 10;
const obstacle = (name, shape) => ({ name, keep: "outside", ...shape });
const causesOf = ({ summary, particles }) => [...particles.cause].map((cause) => summary.causes[cause].name);
const launched = (states) => ({
  particles: { position: states.flatMap(([x]) => x), velocity: states.flatMap(([, v]) => v) },
});

/** Obstacles that are far smaller than a step of 1, each with a flight that hits it at time t, and one that just misses. */
const SMALL = [
  {
    wall: obstacle("foil", { type: "box", min: [2.5, -1, -1], max: [2.5 + 1e-9, 1, 1] }),
    hit: [[0, 0.5, 0], [1, 0, 0], 2.5],
    miss: [
      [0, 1.001, 0],
      [1, 0, 0],
    ],
  },
  {
    wall: obstacle("wire", { type: "cylinder", radius: 1e-3, length: 1, center: [2.4, 3, 0] }),
    hit: [[0, 3, 0], [1, 0, 0], 2.399],
    miss: [
      [0, 3.0011, 0],
      [1, 0, 0],
    ],
  },
  {
    wall: obstacle("corner", { type: "box", min: [2.5, 7.49, -1], max: [9, 7.51, 1] }),
    hit: [[0, 5.005, 0], [1, 1, 0], 2.5],
    miss: [
      [0, 5.011, 0],
      [1, 1, 0],
    ],
  },
  {
    wall: obstacle("fin", {
      type: "polygon",
      points: [
        [1, 5.3],
        [2, 5.3],
        [2, 5.301],
        [1, 5.301],
      ],
    }),
    hit: [[1.5, 0, 3], [0, 0, 1], 2.3],
    miss: [
      [2.001, 0, 3],
      [0, 0, 1],
    ],
  },
];

describe.each(ENGINES)("on %s", (engine, runOn) => {
  // The triple jump's substeps overshoot both ends of its step.
  const method = engine === "mixed" ? "s2-sav" : "s4-sav";

  test("a foil, a wire, a corner and a fin stop what hits them, and nothing else", async () => {
    const result = await runOn(
      {
        units: "normalized",
        boundary: SMALL.map(({ wall }) => wall),
        integrator: { method },
        time: { step: 1, end: 5 },
      },
      launched([...SMALL.map(({ hit }) => hit), ...SMALL.map(({ miss }) => miss)]),
    );
    expect(causesOf(result)).toEqual([...SMALL.map(({ wall }) => wall.name), "", "", "", ""]);
    expect(
      largestGap(
        result.particles.t.subarray(0, 4),
        SMALL.map(({ hit }) => hit[2]),
      ),
    ).toBeLessThan(1e-6);
  });

  test("a gyration that dips into a wall between two steps is lost, and one that just clears it is not", async () => {
    // Circles of radius 1, whose tops are passed halfway through the third step. There the chord is 0.03 lower.
    const circle = (top) => [
      [-Math.sin(1.25), top - 1 + Math.cos(1.25), 0],
      [Math.cos(1.25), Math.sin(1.25), 0],
    ];
    const { particles } = await runOn(
      {
        units: "normalized",
        field: UNIFORM,
        boundary: [{ type: "box", min: [-FAR, -FAR, -FAR], max: [FAR, 0, FAR] }],
        integrator: { method: "s4-sav" },
        time: { step: 0.5, steps: 5 },
      },
      launched([circle(0.01), circle(-0.01)]),
    );
    expect([...particles.status]).toEqual([1, 0]);
    expect(particles.t[0]).toBeCloseTo(1.25 - Math.acos(0.99), 1);
    expect(Math.abs(particles.position[1])).toBeLessThan(1e-8);
  });

  test("a foil is met after a reflection and after a periodic face, within the same step", async () => {
    const result = await runOn(
      {
        units: "normalized",
        boundary: [
          { type: "box", min: [0, 0, -FAR], max: [1, 1, FAR], action: ["reflect", "periodic", "absorb"] },
          obstacle("foil", { type: "box", min: [0, 0.1, 0], max: [1, 0.1001, 1] }),
        ],
        time: { step: 0.4, steps: 1 },
      },
      launched([
        [
          [0.5, 0.9, 0.5],
          [0, 1, 0],
        ],
        [
          [0.9, 0.3001, 0.5],
          [1, -1, 0],
        ],
        [
          [0.5, 0.9, 1.5],
          [0, 1, 0],
        ],
      ]),
    );
    expect(causesOf(result)).toEqual(["foil", "foil", ""]);
    expect(largestGap(stateOf(result.particles, 0), [0.5, 0.1, 0.5, 0, 1, 0])).toBeLessThan(1e-6);
    expect(largestGap(stateOf(result.particles, 1), [0.9, 0.1001, 0.5, -1, -1, 0])).toBeLessThan(1e-6);
  });

  test("a Maxwellian in a reflecting box stays uniform", async () => {
    const count = 8000;
    const { particles } = await runOn({
      units: "normalized",
      field: UNIFORM,
      boundary: [{ type: "box", min: [0, 0, -FAR], max: [4, 4, FAR], action: "reflect" }],
      particles: {
        count,
        position: { type: "box", min: [0, 0, 0], max: [4, 4, 0] },
        velocity: { type: "maxwellian", temperature: 1 },
      },
      time: { step: TWENTIETH, steps: 200 },
    });
    const depths = [0, 1].flatMap((k) => [...component(particles.position, k)].map((x) => Math.min(x, 4 - x)));
    expect(depths.reduce((a, b) => Math.min(a, b))).toBeGreaterThanOrEqual(0);
    for (const depth of [0.1, 0.3, 1]) {
      const expected = (depths.length * depth) / 2;
      const found = depths.filter((value) => value < depth).length;
      expect(Math.abs(found - expected)).toBeLessThan(3.5 * Math.sqrt(expected * (1 - depth / 2)));
    }
  });

  test("a ball that bounces in a uniform E keeps time, forwards and backwards", async () => {
    const scenario = (sign) => ({
      units: "normalized",
      field: [{ type: "uniform", E: [-1, 0, 0] }],
      boundary: [{ type: "box", min: [0, -FAR, -FAR], max: [FAR, FAR, FAR], action: "reflect" }],
      particles: one([0.5, 0, 0], [0, 0, 0]),
      integrator: { method: "boris" },
      time: { step: sign * 0.3, end: sign * 20.5 },
    });
    // It falls for a time of 1, so ten bounces later it has fallen for 0.5 again.
    for (const sign of [1, -1]) {
      const { particles } = await runOn(scenario(sign));
      expect(largestGap(stateOf(particles), [0.375, 0, 0, -sign * 0.5, 0, 0])).toBeLessThan(1e-4);
    }
  });
});

/** Where exact arcs of radius 1 take a particle that leaves the wall x = 0 at the angle `alpha` to its drift. */
function skipped(alpha, time) {
  const hops = Math.floor(time / (2 * alpha));
  return -(2 * hops + 1) * Math.sin(alpha) + Math.sin(alpha - (time - 2 * alpha * hops));
}

const ANGLES = Array.from({ length: 24 }, (_, k) => Math.acos(1 - (2 * k + 1) / 24));
const skipping = (integrator, options) =>
  run(
    {
      units: "normalized",
      field: UNIFORM,
      boundary: [{ type: "box", min: [0, -FAR, -FAR], max: [FAR, FAR, FAR], action: "reflect" }],
      integrator,
      time: { step: TWENTIETH, end: 100 },
    },
    {
      ...options,
      ...launched(
        ANGLES.map((alpha) => [
          [0, 0, 0],
          [Math.sin(alpha), -Math.cos(alpha), 0],
        ]),
      ),
    },
  );

test.each([
  ...["s2-sav", "s4-sav", "s6-sav", "suzuki4-sav", "kahanli6-sav", "boris", "avf"].map((method) => [method, "cpu"]),
  ["s2-sav", "mixed"],
  ["s4-sav", "single"],
  ["boris", "single"],
])("%s on %s drifts along a reflecting wall as exact arcs do", async (method, engine) => {
  const { particles, summary } =
    engine === "cpu" ? await skipping({ method }, CPU) : await skipping({ method, precision: engine }, GPU);
  const exact = ANGLES.map((alpha) => skipped(alpha, 100));
  expect(Math.abs(mean(component(particles.position, 1)) / mean(exact) - 1)).toBeLessThan(0.02);
  expect(largestGap(component(particles.position, 1), exact)).toBeLessThan(2);
  expect(summary.check.passed).toBe(true);
});

// A method of order one starts each gyration half a step out of phase, so its drift is judged over all phases.
test.each([
  ["cpu", CPU],
  ["gpu", GPU],
])("s1-sav on the %s gives the mean drift of exact arcs", async (_, options) => {
  const { particles } = await run(
    {
      units: "normalized",
      field: UNIFORM,
      boundary: [{ type: "box", min: [0, -FAR, -FAR], max: [FAR, FAR, FAR], action: "reflect" }],
      particles: {
        count: 200,
        position: { type: "box", min: [0, 0, 0], max: [0.5, 0, 0] },
        velocity: { type: "beam", speed: 1, pitch: 0 },
      },
      integrator: { method: "s1-sav" },
      time: { step: TWENTIETH, end: 300 },
    },
    options,
  );
  expect(Math.abs(mean(component(particles.position, 1)) / -150.05 - 1)).toBeLessThan(0.02);
});

test("a box that a step crosses too often is warned of, and its side walls still hold", async () => {
  const { summary, particles } = await run(
    {
      units: "normalized",
      boundary: [{ type: "box", min: [-1, 0, -FAR], max: [1, 0.01, FAR], action: ["absorb", "periodic", "absorb"] }],
      particles: one([0, 0.005, 0], [1, 1, 0]),
      time: { step: 0.41, end: 2 },
    },
    CPU,
  );
  expect(summary.warnings.join()).toContain("crosses the box 41 times along y");
  expect(particles.t[0]).toBeCloseTo(1, 9);
});

test("batches and pauses change no bit of particles that keep meeting walls", async () => {
  const scenario = (every) => ({
    units: "normalized",
    field: UNIFORM,
    boundary: [{ type: "box", min: [0, 0, -20], max: [4, 4, 20], action: ["reflect", "reflect", "absorb"] }],
    particles: {
      count: 300,
      position: { type: "box", min: [0, 0, 0], max: [4, 4, 0] },
      velocity: { type: "maxwellian", temperature: 1 },
    },
    time: { step: TWENTIETH, steps: 150 },
    diagnostics: { every },
  });
  const whole = await run(scenario(150), GPU);
  const pieces = await run(scenario(7), { ...GPU, batchSize: 77 });
  expect(whole.summary.particles.lost).toBeGreaterThan(100);
  expect(pieces.particles).toEqual(whole.particles);
});
