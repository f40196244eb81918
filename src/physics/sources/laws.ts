/** What the laws of position and of velocity share. */

import { InputError } from "../../base/errors.js";
import type { Frame } from "../../base/frame.js";
import { tabulate } from "../../base/numbers.js";
import type { Dimension } from "../../base/units.js";
import type { Field } from "../fields/field.js";
import type { Quantity } from "../keys.js";
import type { Units } from "../units.js";
import type { Random } from "./random.js";

export interface Setting {
  readonly units: Units;
  readonly dimension: number;
  /** Absent for an oscillator. */
  readonly field?: Field;
}

/** Draws one vector into `out`. A law of velocity may depend on the particle's `position`. */
export type Law = (random: Random, out: Float64Array, position: Float64Array) => void;

/** A vector of the scenario: zero if it is left out, and the same in every component if it is a single value. */
export function componentsOf(
  given: Quantity | Quantity[] | undefined,
  kind: Dimension,
  { units, dimension }: Setting,
  place: string,
): number[] {
  if (Array.isArray(given)) return units.vector(given, kind, place, dimension);
  return tabulate(dimension, () => units.value(given ?? 0, kind, place));
}

export function fixedLaw(value: readonly number[]): Law {
  return (_, out) => {
    for (let k = 0; k < out.length; k++) out[k] = value[k];
  };
}

export function gaussianLaw(center: readonly number[], sigma: readonly number[], place: string): Law {
  if (sigma.some((value) => value < 0)) throw new InputError(`${place}.sigma`, "It is negative.", "Give zero or more.");
  return (random, out) => {
    for (let k = 0; k < out.length; k++) out[k] = center[k] + sigma[k] * random.normal();
  };
}

export function boxLaw(min: readonly number[], max: readonly number[], place: string): Law {
  if (min.some((value, k) => value > max[k]))
    throw new InputError(`${place}.max`, "It is below min.", "Give the lower corner as min.");
  return (random, out) => {
    for (let k = 0; k < out.length; k++) out[k] = min[k] + (max[k] - min[k]) * random.uniform();
  };
}

/** Puts into `out` a point at a random angle on a circle about the frame's axis. */
export function onCircle(
  random: Random,
  frame: Frame,
  center: readonly number[],
  radius: number,
  height: number,
  out: Float64Array,
): void {
  const angle = 2 * Math.PI * random.uniform();
  const a = radius * Math.cos(angle);
  const b = radius * Math.sin(angle);
  for (let k = 0; k < 3; k++) out[k] = center[k] + a * frame[0][k] + b * frame[1][k] + height * frame[2][k];
}

/** The field, for a law that only charged particles have. */
export function fieldFor(type: string, { field }: Setting, place: string): Field {
  if (field) return field;
  throw new InputError(
    place,
    `"${type}" is for charged particles.`,
    'For an oscillator use a type such as "gaussian" or "box".',
  );
}
