import { describe, expect, test } from "vitest";
import {
  ANHARMONIC,
  CPU,
  cloud,
  component,
  ENGINES,
  GPU,
  largest,
  largestGap,
  mean,
  onCpu,
  one,
  particlesOf,
  stateOf,
  variance,
} from "../support/runs.js";

const scenario = (count, diagnostics) => ({
  units: "normalized",
  field: [ANHARMONIC],
  boundary: [{ type: "sphere", radius: 1.3 }],
  particles: cloud(count),
  time: { step: 0.05, end: 5.02 },
  diagnostics,
});

describe.each(ENGINES)("on %s", (engine, runOn) => {
  test("a particle depends on neither the count, the batch nor the diagnostics", async () => {
    const whole = (await runOn(scenario(500))).particles;
    const integrator = engine === "cpu" ? {} : { precision: engine };
    for (const count of [1, 63, 65]) {
      const { position } = await particlesOf({ ...scenario(count), integrator }, engine === "cpu" ? CPU : GPU);
      expect(position).toEqual(whole.position.slice(0, 3 * count));
    }
    expect((await runOn(scenario(500), { batchSize: 77 })).particles).toEqual(whole);
    const watched = {
      every: 1,
      histogram: [{ of: "energy" }],
      snapshots: { every: 7 },
      trajectories: { particles: 0 },
    };
    expect((await runOn(scenario(500, watched))).particles).toEqual(whole);
  });

  test("particles that meet a singularity or overflow fail alone", async () => {
    const field = [
      { type: "formula", potential: "-1 / sqrt(x^2 + y^2 + z^2) - max(z - 10, 0)^6 + 0.01 * sqrt(5 + y)" },
    ];
    const good = { position: [1, 0, 0], velocity: [0, 1, 0] };
    const particles = {
      position: [...good.position, 0, 0, 0, 0, 0, 12, 0, -4.5, 0],
      velocity: [...good.velocity, 0, 0, 0, 0, 0, 1, 0, -3, 0],
    };
    const setting = { units: "normalized", field, time: { step: 0.01, steps: 300 } };
    for (const method of ["s2-sav", "boris"]) {
      const result = await runOn({ ...setting, integrator: { method } }, { particles });
      const alone = await particlesOf({ ...setting, integrator: { method } }, { ...CPU, particles: good });
      expect(result.summary.particles).toEqual({ total: 4, active: 1, lost: 0, failed: 3 });
      expect([...result.particles.cause].map((k) => result.summary.causes[k].name)).toEqual([
        "",
        "singular field",
        "overflow",
        "singular field",
      ]);
      expect(result.summary.warnings.join()).toMatch(/2 particle.*singular.*1 particle.*overflowed/);
      expect(largestGap(stateOf(result.particles), stateOf(alone))).toBeLessThan(1e-4);
      expect(result.summary.energy.physicalMaxRelError).toBeLessThan(1e-3);
      expect(result.series.mean_x.at(-1)).toBeCloseTo(result.particles.position[0], 5);
      expect(result.series.confined_fraction.at(-1)).toBe(1);
      expect(
        [...result.particles.position, ...result.particles.velocity, ...result.particles.r].every(Number.isFinite),
      ).toBe(true);
    }
  });

  test("the series and histograms are those of the particles, with their weights", async () => {
    const { position, velocity } = (await onCpu({ ...scenario(3000), time: { step: 1, steps: 0 } })).particles;
    const weight = Float64Array.from({ length: 3000 }, (_, i) => 1e15 * (0.1 + (i % 7)));
    const histogram = [
      { of: "energy", range: [0.1, 0.6], bins: 5 },
      {
        of: ["x", "vz"],
        range: [
          [-0.5, 0.5],
          [0, 1],
        ],
        bins: [4, 2],
      },
    ];
    const { particles, series, histograms, summary } = await runOn(scenario(1, { histogram }), {
      particles: { position, velocity, weight },
      batchSize: 1024,
    });
    const states = [...weight.keys()]
      .filter((i) => particles.status[i] === 0)
      .map((i) => [...stateOf(particles, i), weight[i]]);
    const sum = (value) => states.reduce((total, state) => total + state[6] * value(state), 0);
    const close = (got, exact) => expect(Math.abs(got - exact)).toBeLessThan(1e-5 * Math.max(Math.abs(exact), 1));
    const [all, active] = [weight.reduce((a, b) => a + b), sum(() => 1)];
    const [p, center] = [active / all, sum((s) => s[4]) / active];

    expect(particles.weight).toEqual(weight);
    expect(series.active.at(-1)).toBe(states.length);
    close(series.confined_fraction.at(-1), p);
    close(
      summary.confined.standardError,
      Math.hypot(...weight.map((w, i) => w * (Number(particles.status[i] === 0) - p))) / all,
    );
    close(series.confined_standard_error.at(-1), summary.confined.standardError);
    close(series.mean_vy.at(-1), center);
    close(series.variance_vy.at(-1), sum((s) => (s[4] - center) ** 2) / active);
    const energy = (s) => Math.hypot(s[3], s[4], s[5]) ** 2 / 2;
    const [flat, square] = histograms;
    close(
      flat.axes[0].underflow.at(-1),
      sum((s) => energy(s) < 0.1),
    );
    close(
      flat.axes[0].overflow.at(-1),
      sum((s) => energy(s) > 0.6),
    );
    for (const [bin, got] of flat.counts.slice(-5).entries())
      close(
        got,
        sum((s) => Math.floor(10 * energy(s)) === bin + 1),
      );
    for (const [bin, got] of square.counts.slice(-8).entries())
      close(
        got,
        sum((s) => Math.floor(4 * s[0] + 2) === bin >> 1 && Math.floor(2 * s[5]) === bin % 2),
      );
    close(
      square.counts.slice(-8).reduce((a, b) => a + b, square.outside.at(-1)),
      active,
    );
  });

  test("a variance survives a distant origin", async () => {
    const particles = {
      count: 4000,
      position: { type: "gaussian", center: [1000, 0, 0], sigma: 0.5 },
      velocity: { type: "isotropic", speed: 1 },
    };
    const result = await runOn({ units: "normalized", particles, time: { step: 0.1, steps: 2 } });
    const x = component(result.particles.position, 0);
    expect(result.series.mean_x.at(-1)).toBeCloseTo(mean(x), 3);
    expect(result.series.variance_x.at(-1) / variance(x)).toBeCloseTo(1, 3);
  });

  test("a trajectory passes through the snapshots and ends at the final state", async () => {
    const ids = [3, 130, 199];
    const { particles, snapshots, trajectories } = await runOn(
      scenario(200, { trajectories: { particles: ids, every: 10 }, snapshots: { every: 50 } }),
      { batchSize: 128 },
    );
    expect(snapshots.map(({ step }) => step)).toEqual([0, 50, 100]);
    for (const id of ids) {
      for (const state of [...snapshots.slice(0, 2).map((snapshot) => snapshot.particles), particles]) {
        const row = trajectories.t.findIndex((t, k) => trajectories.id[k] === id && t === state.t[id]);
        expect(["x", "y", "z", "vx", "vy", "vz"].map((name) => trajectories[name][row])).toEqual(stateOf(state, id));
      }
    }
  });

  test.each([
    ["y", "rising", [1.5, 3.5]],
    ["y", "both", [0.5, 1.5, 2.5, 3.5]],
    ["phi", "falling", [0.5, 2.5]],
  ])("Poincare crossings of %s, %s, are on time", async (coordinate, direction, halfTurns) => {
    const { poincare } = await runOn({
      units: "normalized",
      field: [{ type: "uniform", B: [0, 0, 1] }],
      particles: one([0, 1, 0], [1, 0, 0.1]),
      integrator: { method: "s4-sav" },
      time: { step: 0.02, end: 12 },
      diagnostics: { poincare: { coordinate, direction } },
    });
    expect(
      largestGap(
        [...poincare.t],
        halfTurns.map((turns) => turns * Math.PI),
      ),
    ).toBeLessThan(engine === "cpu" ? 1e-6 : 2e-5);
    expect(largest(poincare.y)).toBeLessThan(1e-9);
  });

  test("Poincare crossings are bounded, and none is dropped below the bound", async () => {
    const { poincare, summary } = await runOn({
      units: "normalized",
      field: [{ type: "uniform", B: [0, 0, 1] }],
      particles: { ...one([0, 1, 0], [1, 0, 0]), count: 5 },
      time: { step: 0.3, steps: 20_000 },
      diagnostics: { every: 20_000, poincare: { particles: 3, coordinate: "y", max_crossings: 700 } },
    });
    expect(poincare.id.length).toBe(2100);
    expect(
      largestGap(
        poincare.t.slice(1, 700),
        poincare.t.slice(0, 699).map((t) => t + 2 * Math.PI),
      ),
    ).toBeLessThan(0.01);
    expect(summary.warnings.join()).toContain("3 particle(s) reached max_crossings");
  });
});
