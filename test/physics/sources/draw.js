import { expect } from "vitest";
import { openSource } from "../../../src/physics/sources/source.js";
import { resolveScenario } from "../../../src/study/scenario/resolve.js";
import { loadSetting } from "../../../src/study/setup/setting.js";
import { mean, variance } from "../../support/runs.js";

export const COUNT = 20_000;

/** The source of a scenario with these keys of `[particles]`. The particles are at rest at the origin unless they say. */
export async function sourceOf(particles, sections = { species: { name: "deuteron" } }) {
  const defaults = sections.oscillator
    ? {}
    : { position: { type: "point", at: [0, 0, 0] }, velocity: { type: "fixed", value: [0, 0, 0] } };
  const time = { step: 1e-9, steps: 0 };
  const scenario = resolveScenario({ ...sections, particles: { count: COUNT, ...defaults, ...particles }, time });
  return openSource(scenario.particles, await loadSetting(scenario));
}

/** All particles of a source, each position and velocity as a list. */
export function vectorsOf(source) {
  const { position, velocity } = source.read(0, source.count);
  const d = position.length / source.count;
  const split = (values) => Array.from({ length: source.count }, (_, i) => values.subarray(d * i, d * (i + 1)));
  return { x: split(position), v: split(velocity) };
}

export const draw = async (particles, sections) => vectorsOf(await sourceOf(particles, sections));

/** The mean of `value` over the vectors is `exact` within four standard errors. */
export function expectMean(vectors, value, exact) {
  const values = vectors.map((vector) => value(vector));
  expect(Math.abs(mean(values) - exact)).toBeLessThanOrEqual(4 * Math.sqrt(variance(values) / values.length));
}
