/** The units that the engines work in. They are powers of two, so that scaling costs no rounding. */

import { type Expr, input, scale, substitute } from "../../base/expr/graph.js";
import { median, powerOfTwoAbove, tabulate } from "../../base/numbers.js";
import type { Source } from "../../physics/sources/source.js";
import type { Units } from "../../physics/units.js";

export interface Scales {
  readonly length: number;
  readonly speed: number;
  readonly time: number;
  /** The mass times the speed squared. */
  readonly energy: number;
  readonly weight: number;
}

/** A particle that stands for the ensemble while a study is set up, in the scenario's units. */
export interface Pilot {
  readonly x: Float64Array;
  readonly v: Float64Array;
  readonly weight: number;
}

const PILOTS = 64;

/** Drawn pilots have fixed ids, so that nothing which is derived from them depends on the count. */
export function choosePilots(source: Source): Pilot[] {
  const count = source.drawn ? PILOTS : Math.min(PILOTS, source.count);
  return tabulate(count, (k) => {
    const { position, velocity, weight } = source.read(source.drawn ? k : Math.floor((k * source.count) / count), 1);
    return { x: position, v: velocity, weight: weight?.[0] ?? 1 };
  });
}

/** `accelerations` are the pilots' |qE/m|. An oscillator has none, and keeps the units that it is written in. */
export function chooseScales(
  pilots: readonly Pilot[],
  units: Units,
  step: number,
  accelerations?: readonly number[],
): Scales {
  const weight = powerOfTwoAbove(median(pilots.map((pilot) => pilot.weight)) || 1);
  if (!accelerations) return { length: 1, speed: 1, time: 1, energy: 1, weight };
  // Anything this small is the residue of a zero, and no guide to what will come of it.
  const typical = (sizes: readonly number[]): number => median(sizes.filter((size) => size > 1e-30));
  const [x, v] = (["x", "v"] as const).map((key) => typical(pilots.map((pilot) => Math.hypot(...pilot[key]))));
  const [a, h] = [typical(accelerations), Math.abs(step)];
  const speed = powerOfTwoAbove(Math.max(v, Math.sqrt(a * x), 64 * a * h, (1e-9 * x) / h) || 1);
  const length = powerOfTwoAbove(Math.max(x, 16 * speed * h));
  return { length, speed, time: length / speed, energy: units.mass * speed ** 2, weight };
}

/** The same expressions, of the scaled x, v and energy. */
export function ofScaled(expressions: readonly Expr[], scales: Scales, dimension: number): Expr[] {
  const unit = (k: number): number =>
    k < dimension ? scales.length : k < 2 * dimension ? scales.speed : scales.energy;
  return substitute(
    expressions,
    tabulate(2 * dimension + 1, (k) => scale(unit(k), input(k))),
  );
}
