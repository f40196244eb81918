/** Reference solutions, by Gragg's midpoint rule and Richardson extrapolation to order 10. */
import type { System } from "./problems.js";

const SUBSTEPS = [2, 4, 6, 8, 10];

/** The fastest motion turns by this angle in a step. The error of such a step is below rounding. */
const ANGLE = 0.1;

/** The change of y over `H`, by the midpoint rule in `n` substeps. Changes lose less to rounding than states do. */
function midpointChange({ slope }: System, y: Float64Array, H: number, n: number): Float64Array {
  const point = y.slice();
  const f = new Float64Array(y.length);
  let previous = new Float64Array(y.length);
  let change = new Float64Array(y.length);
  for (let substep = 0; substep < n; substep++) {
    for (let k = 0; k < y.length; k++) point[k] = y[k] + change[k];
    slope(point, f);
    // The first substep is Euler's. Each later one leaps over the present point from the one before it.
    const leap = (substep === 0 ? 1 : 2) * (H / n);
    const next = previous;
    for (let k = 0; k < y.length; k++) next[k] += leap * f[k];
    previous = change;
    change = next;
  }
  return change;
}

/** Neville's scheme, towards a substep of zero. */
function extrapolatedChange(system: System, y: Float64Array, H: number): Float64Array {
  let column = SUBSTEPS.map((n) => midpointChange(system, y, H, n));
  for (let level = 1; level < SUBSTEPS.length; level++) {
    const last = column;
    column = last.slice(1).map((finer, j) => {
      const gain = (SUBSTEPS[j + level] / SUBSTEPS[j]) ** 2 - 1;
      return finer.map((value, k) => value + (value - last[j][k]) / gain);
    });
  }
  return column[0];
}

/** Position, then velocity, at the time `end`. `refinement` multiplies the number of steps. */
export function referenceSolution(system: System, end: number, refinement = 1): Float64Array {
  const steps = Math.ceil((refinement * end * Math.max(system.frequency, 4)) / ANGLE);
  let y = Float64Array.from(system.start);
  for (let step = 0; step < steps; step++) {
    const change = extrapolatedChange(system, y, end / steps);
    y = y.map((value, k) => value + change[k]);
  }
  return y;
}

/** The paper's measure: the relative error of the position plus that of the velocity. */
export function globalError(state: Float64Array, reference: Float64Array): number {
  const d = state.length / 2;
  const gap = state.map((value, k) => value - reference[k]);
  const relative = (at: number): number =>
    Math.hypot(...gap.subarray(at, at + d)) / Math.hypot(...reference.subarray(at, at + d));
  return relative(0) + relative(d);
}
