/** The paper's Problems 1 to 3, written out as a user would write them. */
import { diagonal } from "../../../base/eigen.js";
import { InputError } from "../../../base/errors.js";
import { LIMITS } from "../../../base/limits.js";
import { tabulate } from "../../../base/numbers.js";
import { suggest } from "../../../base/suggest.js";
import type { OscillatorSpec } from "./keys.js";

/** An oscillator with the paper's initial state, which serves where the scenario gives none. */
export type WrittenOscillator = OscillatorSpec & { readonly start?: { q: number[]; p: number[] } };

function parameters<T extends Record<string, number>>(spec: OscillatorSpec, defaults: T): T {
  for (const [name, value] of Object.entries(spec.params)) {
    const place = `oscillator.params.${name}`;
    const known = Object.keys(defaults);
    if (!known.includes(name)) {
      const cure = known.length > 0 ? suggest(name, known) : "Remove it; this preset is set by eps alone.";
      throw new InputError(place, `${spec.preset} has no such parameter.`, cure);
    }
    if (typeof value !== "number")
      throw new InputError(place, "A preset's parameter is a number.", "Remove the quotes.");
  }
  return { ...defaults, ...spec.params };
}

function sineGordon(N: number): Partial<WrittenOscillator> {
  if (!Number.isInteger(N) || N < 3 || N > LIMITS.oscillatorDimension) {
    const cure = `Give a whole number from 3 to ${LIMITS.oscillatorDimension}.`;
    throw new InputError("oscillator.params.N", `There cannot be ${N} grid points.`, cure);
  }
  const stencil = (distance: number): number => (distance === 0 ? 2 : distance === 1 || distance === N - 1 ? -1 : 0);
  return {
    A: tabulate(N, (i) => tabulate(N, (j) => stencil(Math.abs(i - j)) * (N / 2) ** 2)),
    potential: tabulate(N, (i) => `- cos(q${i + 1})`).join(" "),
    start: {
      q: tabulate(N, () => Math.PI),
      p: tabulate(N, (i) => Math.sqrt(N) * (0.01 + Math.sin((2 * Math.PI * (i + 1)) / N))),
    },
  };
}

export function expandPreset(spec: OscillatorSpec): WrittenOscillator {
  if (!spec.preset) return spec;
  const extra = (["A", "kinetic", "potential"] as const).find((key) => spec[key] !== undefined);
  if (extra) throw new InputError(`oscillator.${extra}`, "The preset sets this.", "Remove either it or the preset.");
  if (spec.preset === "sine-gordon") return { ...spec, ...sineGordon(parameters(spec, { N: 16 }).N) };
  if (spec.preset === "duffing") {
    const params = parameters(spec, { omega: 5, k: 0.07 });
    const A = [[params.omega ** 2 + params.k ** 2]];
    return { ...spec, A, potential: "-k^2 / 2 * q1^4", params, start: { q: [0], p: [params.omega] } };
  }
  return {
    ...spec,
    A: diagonal([spec.eps, 0]),
    kinetic: diagonal([1 / spec.eps, 0]),
    potential: "(p2^2 + q2^2) / 2 + q1^2 * q2 - q2^3 / 3",
    params: parameters(spec, {}),
    start: { q: [0.12, 0.12], p: [0.12, 0.12] },
  };
}
