import { describe, expect, test } from "vitest";
import { ANHARMONIC, cloud, ENGINES, largest, largestGap, one, stateOf, vectorOf } from "../../support/runs.js";

const L_SHAPE = [
  [1, -1],
  [3, -1],
  [3, 0],
  [2, 0],
  [2, 1],
  [1, 1],
];

describe.each(ENGINES)("on %s", (engine, runOn) => {
  const energyError = engine === "single" ? 1e-4 : 1e-10;
  const free = (boundary, particles, end, field = []) =>
    runOn({ units: "normalized", field, boundary, particles, time: { step: 0.03, end } });

  test.each([
    [{ type: "box", min: [-1, -2, -Infinity], max: [1, 2, Infinity] }, [0, 0, 0], [0.3, -1, 5], 2],
    [{ type: "sphere", radius: 2, center: [1, 0, 0] }, [1, 0, 0], [0.6, 0, 0.8], 2],
    [{ type: "sphere", radius: 1, keep: "outside" }, [3, 0, 0], [-1, 0, 0], 2],
    [{ type: "cylinder", radius: 1, axis: [1, 0, 0] }, [0, 0, 0], [7, 0.3, 0.4], 2],
    [{ type: "cylinder", radius: 1, length: 4 }, [0, 0, 0], [0.1, 0, -1], 2],
    [{ type: "polygon", points: L_SHAPE }, [0, 1.5, 0.5], [0, 0.25, 0], 2],
    [{ type: "polygon", points: L_SHAPE }, [-2.5, 0, -0.5], [0, 0, 0.25], 2],
  ])("a particle keeps its crossing of %j", async (boundary, x, v, t) => {
    const { particles, summary } = await free([{ type: "sphere", name: "far", radius: 100 }, boundary], one(x, v), 3);
    expect(summary.causes[particles.cause[0]]).toMatchObject({ name: boundary.type, status: "lost", count: 1 });
    expect(
      largestGap([particles.t[0], ...stateOf(particles)], [t, ...x.map((value, k) => value + t * v[k]), ...v]),
    ).toBeLessThan(1e-5);
  });

  test("a gyrating particle meets the wall with the velocity that it has there", async () => {
    const { particles } = await runOn({
      units: "normalized",
      field: [{ type: "uniform", B: [0, 0, 1] }],
      boundary: [{ type: "box", min: [-9, -0.5, -9], max: [9, 9, 9] }],
      particles: one([0, 1, 0], [1, 0, 0]),
      integrator: { method: "s4-sav" },
      time: { step: 0.05, end: 5 },
    });
    const t = (2 * Math.PI) / 3;
    expect(
      largestGap([particles.t[0], ...stateOf(particles)], [t, Math.sin(t), -0.5, 0, -0.5, -Math.sin(t), 0]),
    ).toBeLessThan(1e-5);
  });

  test("a particle that starts beyond a wall is lost at once, and that is said", async () => {
    const { particles, summary } = await free([{ type: "sphere", radius: 1 }], one([2, 0, 0], [-1, 0, 0]), 3);
    expect([particles.status[0], particles.t[0], particles.position[0]]).toEqual([1, 0, 2]);
    expect(summary.warnings.join()).toContain("start beyond a boundary");
  });

  test("particles that start on a surface are lost only if they move into it", async () => {
    const boundary = [
      { type: "sphere", radius: 0.13, center: [0, 0, 0.1], keep: "outside" },
      { type: "cylinder", radius: 1, length: 0.6, center: [0, 0, 0.1] },
      {
        type: "polygon",
        points: [
          [0, -1],
          [0.9, -1],
          [0.7, 1],
          [0, 1],
        ],
      },
    ];
    // Each is a point of one of the walls, and a direction that leaves it.
    const starts = Array.from({ length: 20 }, (_, k) => [Math.cos(k), Math.sin(k)]).flatMap(([c, s]) => [
      [
        [0.13 * c, 0.13 * s, 0.1],
        [c, s, 0],
      ],
      [
        [0.5 * c, 0.5 * s, -0.2],
        [0, 0, 1],
      ],
      [
        [0.79 * c, 0.79 * s, 0.1],
        [-c, -s, 0],
      ],
    ]);
    const position = [...starts, ...starts].flatMap(([point]) => point);
    const velocity = [1, -1].flatMap((sense) => starts.flatMap(([, away]) => away.map((v) => sense * v)));
    const scenario = { units: "normalized", boundary, time: { step: 0.03, steps: 4 } };
    const { particles, summary } = await runOn(scenario, { particles: { position, velocity } });
    expect([...particles.status]).toEqual([0, 1].flatMap((status) => starts.map(() => status)));
    expect(Math.max(...particles.t.subarray(starts.length))).toBeLessThan(1e-6);
    expect(summary.causes.filter(({ status }) => status === "lost").map(({ count }) => count)).toEqual([20, 20, 20]);
  });

  test("a box reflects along one axis, wraps along another and absorbs along the third", async () => {
    const box = { type: "box", min: [0, 0, 0], max: [1, 2, 10], action: ["reflect", "periodic", "absorb"] };
    const { particles } = await free([box], one([0.5, 0.5, 0], [0.7, -1.1, 1]), 12);
    expect(largestGap([particles.t[0], ...stateOf(particles)], [10, 0.5, 1.5, 10, -0.7, -1.1, 1])).toBeLessThan(1e-4);
  });

  test("a step longer than the box still folds into it", async () => {
    const box = {
      type: "box",
      min: [0, 0, 0],
      max: [0.01, 0.01, Infinity],
      action: ["reflect", "periodic", "reflect"],
    };
    const { particles } = await free([box], one([0.002, 0.002, 0.1], [1.05, 1.05, -1]), 0.3);
    expect(largestGap(stateOf(particles), [0.003, 0.007, 0.2, -1.05, 1.05, 1])).toBeLessThan(1e-5);
  });

  test("a uniform E accelerates a particle round a periodic box, with no error in energy", async () => {
    const box = { type: "box", min: [0, -1, -1], max: [1, 1, 1], action: "periodic" };
    const { particles, summary } = await free([box], one([0.5, 0, 0], [0, 0, 0]), 9, [
      { type: "uniform", E: [0.5, 0, 0] },
    ]);
    expect(largestGap(stateOf(particles), [0.75, 0, 0, 4.5, 0, 0])).toBeLessThan(1e-2);
    expect(summary.energy.modifiedMaxRelError).toBeLessThan(energyError);
    expect(summary.energy.physicalMaxRelError).toBeLessThan(1e-3);
  });

  test("reflection in a potential keeps both energies, and every particle inside", async () => {
    const box = { type: "box", min: [-0.6, -0.6, -0.6], max: [0.6, 0.6, 0.6], action: "reflect" };
    const particles = { ...cloud(200), position: { type: "sphere", radius: 0.5 } };
    const result = await free([box], particles, 20, [ANHARMONIC]);
    expect(result.summary.particles.active).toBe(200);
    expect(largest(result.particles.position)).toBeLessThan(0.6 + 1e-6);
    expect(result.summary.energy.modifiedMaxRelError).toBeLessThan(energyError);
    expect(result.series.physical_error_mean.at(-1)).toBeLessThan(1e-3);
  });

  test("every lost particle of an ensemble lies on its wall", async () => {
    const particles = { ...cloud(2000), position: { type: "sphere", radius: 0.3 } };
    const result = await free([{ type: "sphere", radius: 0.6 }], particles, 10, [ANHARMONIC]);
    const radii = [...result.particles.status.keys()]
      .filter((i) => result.particles.status[i] === 1)
      .map((i) => Math.hypot(...vectorOf(result.particles.position, i)));
    expect(radii.length).toBeGreaterThan(1000);
    expect(
      largestGap(
        radii,
        radii.map(() => 0.6),
      ),
    ).toBeLessThan(1e-6);
  });
});
