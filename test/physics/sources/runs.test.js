// What a whole run makes of its source.
import { expect, test } from "vitest";
import { InputError, run } from "../../../dist/node.js";
import { CPU } from "../../support/runs.js";

const electrons = (velocity, count, more) => ({
  species: { name: "electron" },
  field: [{ type: "uniform", B: [0.1, -0.2, -0.2] }],
  particles: { count, position: { type: "point", at: [0, 0, 0] }, velocity, ...more },
  time: { step: 1e-12, steps: 1 },
});

test("a kappa distribution with draws past c runs, and its note states the cut", async () => {
  const { summary } = await run(electrons({ type: "kappa", temperature: "1 keV", kappa: 2 }, 30_000), CPU);
  expect(summary.particles.active).toBe(30_000);
  expect(summary.notes.join()).toMatch(/cut off at the speed of light.*removes 0.015% .* energy by 7.5%/);
  expect(summary.warnings.join()).toMatch(/c at the start.*non-relativistic/);
});

test.each([
  { type: "maxwellian", temperature: "1 MeV" },
  { type: "maxwellian", temperature: "1e30 eV" },
  { type: "kappa", temperature: "1 MeV", kappa: 3 },
  { type: "maxwellian", temperature: "1 eV", drift: ["1.1 c", 0, 0] },
  { type: "gaussian", sigma: "3e5 km/s" },
])("%j, whose bulk is past c, is refused before 4e9 are drawn", async (velocity) => {
  const error = await run(electrons(velocity, 4e9), CPU).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error).toMatchObject({ place: "particles.velocity", cure: expect.stringContaining("check the units") });
});

test("the result records the seed whenever particles are drawn", async () => {
  const velocity = { type: "maxwellian", temperature: "1 eV" };
  const seedOf = ({ summary }) => summary.scenario.particles.seed;
  const unseeded = await run(electrons(velocity, 3), CPU);
  expect(seedOf(unseeded)).toBe(1);
  expect((await run(unseeded.summary.scenario, CPU)).particles).toEqual(unseeded.particles);
  expect(seedOf(await run(electrons(velocity, 3, { seed: 0 }), CPU))).toBe(0);
  const particles = { position: [0, 0, 0], velocity: [1, 0, 0] };
  expect(seedOf(await run(electrons(velocity, 3), { ...CPU, particles }))).toBeUndefined();
});
