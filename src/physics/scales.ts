/** The units that the engines work in. They are powers of two, so that scaling costs no rounding. */
import { type Expr, input, scale, substitute } from "../base/expr/graph.js";
import { tabulate } from "../base/numbers.js";

export interface Scales {
  readonly length: number;
  readonly speed: number;
  readonly time: number;
  /** The mass times the speed squared. */
  readonly energy: number;
  readonly weight: number;
}

/** The same expressions, of the scaled x, v and energy. */
export function ofScaled(expressions: readonly Expr[], scales: Scales, dimension: number): Expr[] {
  const units = [
    ...tabulate(dimension, () => scales.length),
    ...tabulate(dimension, () => scales.speed),
    scales.energy,
  ];
  return substitute(
    expressions,
    units.map((unit, k) => scale(unit, input(k))),
  );
}
