import { describe, expect, test } from "vitest";
import { createSimulation, InputError, run } from "../../../dist/node.js";
import { ANHARMONIC, cloud, JUDGED, largest, one, vectorOf } from "../../support/runs.js";
import { BEAM, expectMended, FAULTS, harmonicWell, normalized, withStep } from "./faults.js";

const checkOf = async (scenario, options) => (await run(scenario, { ...JUDGED, ...options })).summary.stepCheck;
const differenceIn = (check, name) => check.compared.find(({ quantity }) => quantity === name)?.difference;

describe("a step that is too long", () => {
  test.each(Object.entries(FAULTS))("is caught for %s, and the suggested one is right", (_, fault) =>
    expectMended(fault),
  );

  test("is caught when only a few particles of a beam pass a charge closely", async () => {
    const start = (await run({ ...BEAM, time: { step: 1, steps: 0 } }, JUDGED)).particles.position;
    /** Against Rutherford's angle, which a path of this length misses by up to 1e-3. */
    const errors = ({ velocity }) =>
      Array.from({ length: 300 }, (_, i) =>
        Math.abs(Math.atan2(velocity[3 * i + 1], velocity[3 * i]) - 2 * Math.atan(0.002 / start[3 * i + 1])),
      );
    const long = await run(BEAM, JUDGED);
    expect(errors(long.particles).filter((error) => error > 0.01).length).toBeLessThan(30);
    expect(long.summary.stepCheck.verdict).toBe("too-long");
    const mended = await run(withStep(BEAM, long.summary.stepCheck.suggestedStep), JUDGED);
    expect(largest(errors(mended.particles))).toBeLessThan(0.01);
    expect(mended.summary.stepCheck.verdict).toBe("converged");
  });

  test("is caught for one listed particle among a hundred", async () => {
    const position = Array.from({ length: 100 }, (_, i) => [-2.03, i === 77 ? 0.004 : 1 + i, 0]).flat();
    const particles = { position, velocity: position.map((_, k) => (k % 3 === 0 ? 1 : 0)) };
    expect((await checkOf({ ...BEAM, particles: {} }, { particles })).verdict).toBe("too-long");
  });

  test.each([
    ...["s1-sav", "s2-sav", "s4-sav", "s6-sav", "suzuki4-sav", "kahanli6-sav", "boris", "avf"].map((method) => [
      method,
      normalized({ potential: "x^2 / 2" }, one([1, 0, 0], [0, 0, 0]), { step: 1.9, end: 20 }, { method }),
    ]),
    ...["e2-sav", "avf", "trapezoidal"].map((method) => [
      method,
      {
        oscillator: { A: [[0]], potential: "q1^2 / 2" },
        particles: one([1], [0]),
        integrator: { method },
        time: { step: 0.5, end: 20 },
      },
    ]),
  ])("is mended for %s in a harmonic well", async (_, scenario) => {
    const { end } = scenario.time;
    const { verdict, suggestedStep } = await checkOf(scenario);
    expect(verdict).toBe("too-long");
    const { position, velocity } = (await run(withStep(scenario, suggestedStep), JUDGED)).particles;
    expect(Math.hypot(position[0] - Math.cos(end), velocity[0] + Math.sin(end))).toBeLessThan(0.015);
  });

  test("is judged alike whatever the zero of the potential", async () => {
    const [grounded, raised] = [await checkOf(harmonicWell(0)), await checkOf(harmonicWell(5000))];
    expect(raised.suggestedStep / grounded.suggestedStep).toBeCloseTo(1, 1);
    expect(differenceIn(raised, "energy") / differenceIn(grounded, "energy")).toBeCloseTo(1, 1);
  });
});

describe("a step that is short enough", () => {
  const crossed = { type: "uniform", B: [0, 0, "0.1 T"], E: ["1 kV/m", 0, 0] };
  const cycloid = (method, step, end) => ({
    species: { name: "proton" },
    field: [crossed],
    particles: one([0, 0, 0], [0, 0, 0]),
    integrator: { method },
    time: { step, end },
  });
  const box = (action) => [{ type: "box", min: [-1, -1, -1], max: [1, 1, 1], action }];
  const gas = { ...cloud(40), position: { type: "box", min: [-1, -1, -1], max: [1, 1, 1] } };

  test.each([
    ["a cycloid from rest", cycloid("s2-sav", "1/200 gyroperiod", "10 gyroperiod")],
    ["a gyrophase that drifts by many turns", cycloid("boris", "1/10 gyroperiod", "300 gyroperiod")],
    ["a particle at rest", normalized({ potential: "x^2" }, one([0, 0, 0], [0, 0, 0]), { step: 0.1, end: 5 })],
    ["a chaotic cloud", normalized(ANHARMONIC, cloud(40), { step: 0.05, end: 100 })],
    [
      "a periodic box",
      { ...normalized({ B: ["0", "0", "2 + sin(pi * x)"] }, gas, { step: 0.05, end: 50 }), boundary: box("periodic") },
    ],
    [
      "a magnetised gas that bounces many times in a turn",
      { ...normalized({ B: ["0", "0", "1"] }, gas, { step: "1/20 gyroperiod", end: 100 }), boundary: box("reflect") },
    ],
    [
      "a reflecting box",
      { ...normalized({ potential: "z / 10" }, gas, { step: 0.01, end: 20 }), boundary: box("reflect") },
    ],
  ])("raises no alarm for %s", async (_, scenario) => {
    expect(await checkOf(scenario)).toMatchObject({ verdict: "converged", coverage: 1 });
  });

  test("raises no alarm for one chaotic orbit, which a shorter step takes elsewhere", async () => {
    const scenario = normalized(ANHARMONIC, one([0, 1, 0.1], [2, 1.5, 1]), { step: 0.02, end: 500 });
    const [coarse, fine] = [await run(scenario, JUDGED), await run(withStep(scenario, 0.01), JUDGED)];
    const gap = vectorOf(coarse.particles.position).map((x, k) => x - fine.particles.position[k]);
    expect(Math.hypot(...gap)).toBeGreaterThan(0.3);
    expect(coarse.summary.stepCheck).toMatchObject({ verdict: "converged", chaotic: true });
  });
});

test.each([
  ["no steps", { time: { step: 1, steps: 0 } }],
  ["particles that start beyond a wall", { boundary: [{ type: "sphere", radius: 0.5 }] }],
  ["particles that are lost in their first step", { boundary: [{ type: "sphere", radius: 1.01 }] }],
])("a run with %s is inconclusive", async (_, change) => {
  const scenario = { ...normalized({}, one([1, 0, 0], [1, 0, 0]), { step: 1, steps: 5 }), ...change };
  expect(await checkOf(scenario)).toMatchObject({ verdict: "inconclusive", particles: 0, suggestedStep: null });
});

test("a simulation is judged as far as it has gone", async () => {
  const { scenario } = FAULTS["a close pass"];
  const simulation = await createSimulation(scenario, JUDGED);
  await simulation.step(100);
  expect((await simulation.result()).summary.stepCheck.verdict).toBe("converged");
  await simulation.step(300);
  expect((await simulation.result()).summary.stepCheck).toEqual(await checkOf(scenario));
  await simulation.dispose();
});

describe('step = "auto"', () => {
  test.each(["a Harris sheet", "a close pass with relax", "that sheet, backwards in time with Boris"])(
    "is right for %s",
    async (name) => {
      const { scenario, error } = FAULTS[name];
      const { summary, particles } = await run(withStep(scenario, "auto"), JUDGED);
      expect(error(particles)).toBeLessThan(0.015);
      expect(summary).toMatchObject({
        stepCheck: { verdict: "converged" },
        warnings: [],
        scenario: { time: { step: "auto" } },
      });
      expect(summary.notes.join()).toContain("The step was chosen automatically");
    },
  );

  test.each([{ steps: 100 }, { end: 0 }])("is refused with %j", async (length) => {
    const refusal = await run({ ...BEAM, time: { step: "auto", ...length } }, JUDGED).catch((error) => error);
    expect(refusal).toBeInstanceOf(InputError);
    expect(refusal.message).toMatch(/time\.step.*time\.end/);
  });
});

test("a program that turns the check off is told that nothing was judged", async () => {
  expect(await checkOf(BEAM, { stepCheck: false })).toMatchObject({ verdict: "inconclusive", particles: 0 });
});
