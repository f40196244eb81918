import { describe, expect, test } from "vitest";
import { run } from "../../../dist/node.js";
import {
  ANHARMONIC,
  ANSWERS,
  CPU,
  cloud,
  ENGINES,
  GPU_ENGINES,
  largestGap,
  mean,
  one,
  paperProblem,
  stateOf,
} from "../../support/runs.js";

const STATE = { cpu: 1e-11, mixed: 1e-5, single: 2e-4 };
const ENERGY = { cpu: 1e-9, mixed: 1e-9, single: 1e-3 };

describe.each(GPU_ENGINES)("in %s", (precision, runOn) => {
  describe.each(ANSWERS.filter(({ eps }) => eps >= 0.1))(
    "Problem $problem with eps = $eps",
    ({ problem, eps, after64Steps }) => {
      test.each(Object.entries(after64Steps))(
        "%s is where an independent program is after 64 steps",
        async (method, { x, v, r }) => {
          const { particles } = await runOn(paperProblem(problem, eps, method, { step: 2 ** -6, steps: 64 }));
          expect(largestGap(stateOf(particles), [...x, ...v])).toBeLessThan(STATE[precision]);
          if (method !== "boris") expect(Math.abs(particles.r[0] - r)).toBeLessThan(STATE[precision]);
        },
      );
    },
  );

  test.each([
    [4, "s2-sav"],
    [5, "s2-sav"],
    [4, "s4-sav"],
    [5, "s4-sav"],
  ])("Problem %i keeps its energy and z through a million steps of %s", async (problem, method) => {
    const { particles, summary } = await runOn(paperProblem(problem, 0.1, method, { step: 0.01, steps: 1e6 }));
    const start = (0.81 + 0.25 + 0.16) / 2 + 0.01 / Math.hypot(0.7, 1);
    const modified = Math.hypot(...particles.velocity) ** 2 / 2 + particles.r[0] ** 2 - 1;
    expect(Math.abs(modified / start - 1)).toBeLessThan(ENERGY[precision]);
    expect(summary.energy.modifiedMaxRelError).toBeCloseTo(Math.abs(modified / start - 1), 13);
    expect(Math.abs(particles.position[2] / 4000.1 - 1)).toBeLessThan(1e-5);
  });

  test.each(["s1-sav", "s2-sav", "suzuki4-sav", "kahanli6-sav", "boris"])(
    "%s follows the CPU in fields with no symmetry",
    async (method) => {
      const scenario = {
        units: "normalized",
        field: [ANHARMONIC],
        particles: cloud(100),
        integrator: { method },
        time: { step: 0.07, end: 2 },
      };
      const [gpu, cpu] = [await runOn(scenario), await run(scenario, CPU)];
      for (const key of ["position", "velocity", "r"])
        expect(largestGap(gpu.particles[key], cpu.particles[key])).toBeLessThan(STATE[precision]);
    },
  );
});

describe.each(ENGINES)("on %s", (engine, runOn) => {
  const normalized = (field, particles, time, integrator) =>
    runOn({ units: "normalized", field, particles, time, integrator });

  test("with no fields a particle goes straight", async () => {
    const { particles } = await normalized([], one([1, 2, 3], [0.5, -1, 0]), { step: 0.125, steps: 70_000 });
    expect(stateOf(particles)).toEqual([4376, -8748, 3, 0.5, -1, 0]);
  });

  test("a particle passes through a point where B is zero", async () => {
    const { particles } = await normalized([{ type: "formula", B: ["x", "y", "-2*z"] }], one([0, 0, -1], [0, 0, 1]), {
      step: 0.125,
      end: 2,
    });
    expect(stateOf(particles)).toEqual([0, 0, 1, 0, 0, 1]);
  });

  describe.each([
    ["z", [0, 0, 1], [1, 0, 0], [0, -1, 0]],
    ["a slant", [0.6, 0, 0.8], [0, 1, 0], [0.8, 0, -0.6]],
  ])("with B along %s", (_, b, first, second) => {
    test.each([0.3, Math.PI / 2, Math.PI, 3.5, 2 * Math.PI, 10, -20])("v turns by %d a step", async (angle) => {
      const field = [{ type: "uniform", B: b.map((value) => value * angle) }];
      const { particles, summary } = await normalized(
        field,
        one([0, 0, 0], first),
        { step: 1, steps: 3 },
        { method: "s4-sav" },
      );
      const exact = first.map((value, k) => value * Math.cos(3 * angle) + second[k] * Math.sin(3 * angle));
      expect(largestGap([...particles.velocity], exact)).toBeLessThan(engine === "cpu" ? 1e-13 : 2e-5);
      expect(summary.energy.modifiedMaxRelError).toBeLessThan(engine === "single" ? 1e-5 : 1e-12);
      expect(summary.warnings.some((text) => text.includes("does not resolve the gyration"))).toBe(angle !== 0.3);
    });
  });

  test("an automatic C0 follows a particle down a uniform E", async () => {
    const { particles, summary } = await normalized([{ type: "uniform", E: [1, 0, 0] }], one([0, 0, 0], [0, 0, 0]), {
      step: 0.01,
      end: 1000,
    });
    expect(particles.c0[0]).toBeGreaterThan(5e5);
    expect(Math.abs(particles.position[0] / 5e5 - 1)).toBeLessThan(engine === "single" ? 1e-3 : 1e-6);
    expect(summary.energy.modifiedMaxRelError).toBeLessThan(ENERGY[engine]);
  });

  test("a fixed C0 fails that particle, and says what to set", async () => {
    const { particles, summary } = await normalized(
      [{ type: "uniform", E: [1, 0, 0] }],
      one([0, 0, 0], [0, 0, 0]),
      { step: 0.01, end: 10 },
      { c0: 2 },
    );
    expect(summary.particles).toEqual({ total: 1, active: 0, lost: 0, failed: 1 });
    expect(particles.t[0]).toBeCloseTo(2, 1);
    expect(summary.warnings.join()).toMatch(/U \+ C0 <= 0.*c0 = "auto"/);
  });

  test("relaxation holds the physical energy through a million steps", async () => {
    const scenario = {
      units: "normalized",
      field: [ANHARMONIC],
      particles: one([0, 1, 0.1], [0.09, 0.55, 0.3]),
      time: { step: 0.1, steps: 1e6 },
    };
    const diagnostics = { every: 1e6, trajectories: { every: 100 } };
    const {
      summary,
      trajectories: { x, y, z, vx, vy, vz },
    } = await runOn({ ...scenario, diagnostics, integrator: { relax: true } });
    const energies = x.map(
      (_, i) =>
        (vx[i] ** 2 + vy[i] ** 2 + vz[i] ** 2 + x[i] ** 2 + 2 * y[i] ** 2 + 0.7 * z[i] ** 2) / 2 +
        x[i] ** 4 / 4 +
        (x[i] * y[i]) ** 2 / 5,
    );
    const errors = energies.map((energy) => Math.abs(energy / energies[0] - 1));
    expect(errors.length).toBe(10_001);
    expect(Math.max(...errors)).toBeLessThan(1e-3);
    expect(mean(errors)).toBeLessThan(engine === "single" ? 1e-3 : 1e-5);
    expect(summary.energy.modifiedMaxRelError).toBeLessThan(ENERGY[engine]);
  });

  test("relaxation is safe for particles at rest", async () => {
    const particles = { position: [0, 0, 0, 0.5, 0, 0], velocity: [0, 0, 0, 0, 0, 0] };
    const result = await runOn(
      { units: "normalized", field: [ANHARMONIC], integrator: { relax: true }, time: { step: 0.05, steps: 500 } },
      { particles },
    );
    expect(result.summary.particles.active).toBe(2);
    expect(stateOf(result.particles).map(Math.abs)).toEqual([0, 0, 0, 0, 0, 0]);
    expect(result.summary.energy.physicalMaxRelError).toBeLessThan(1e-3);
  });
});
