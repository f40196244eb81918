/** The paper's implicit baselines, AVF and the trapezoidal rule, by fixed-point iteration with the paper's settings. */

import { flag } from "../../engines/cpu/dynamics.js";
import { COLUMN, rowWidth, STATUS } from "../../engines/rows.js";

const TOLERANCE = 1e-10;
const MOST_ITERATIONS = 1000;

/** Puts y' into `out`, for y = (x, v). */
export type Slope = (y: Float64Array, out: Float64Array) => void;

/** A step of length `lengths[0]` on each row. */
export type ImplicitStep = (rows: Float64Array, count: number, lengths: Float64Array) => void;

export function implicitStep(
  rule: { nodes: readonly number[]; weights: readonly number[] },
  dimension: number,
  slope: Slope,
): ImplicitStep {
  const [n, width] = [2 * dimension, rowWidth(dimension)];
  const [nodes, weights] = [Float64Array.from(rule.nodes), Float64Array.from(rule.weights)];
  const [change, next, y, f] = [0, 1, 2, 3].map(() => new Float64Array(n));
  return (rows, count, lengths) => {
    for (let i = 0, at = 0; i < count; i++, at += width) {
      change.fill(0);
      let gap = Infinity;
      let iteration = 0;
      while (gap > TOLERANCE && iteration++ < MOST_ITERATIONS) {
        next.fill(0);
        for (let j = 0; j < nodes.length; j++) {
          for (let k = 0; k < n; k++) y[k] = rows[at + k] + nodes[j] * change[k];
          slope(y, f);
          for (let k = 0; k < n; k++) next[k] += lengths[0] * weights[j] * f[k];
        }
        gap = 0;
        for (let k = 0; k < n; k++) gap += (next[k] - change[k]) * (next[k] - change[k]);
        gap = Math.sqrt(gap);
        change.set(next);
      }
      if (Number.isNaN(gap) && iteration === 1) flag(rows, at + n + COLUMN.status, STATUS.singular);
      else if (!(gap <= TOLERANCE)) rows[at + n + COLUMN.unconverged]++;
      for (let k = 0; k < n; k++) rows[at + k] += change[k];
    }
  };
}
