/**
 * Finds where a spline passes its nodes along an uneven axis. A wide cell magnifies the slope that fine cells hand it,
 * be it from noise or from a jump several nodes away, so whole lines are fitted and every cell is examined.
 */
import { splineSlopes } from "../../../base/uneven-spline.js";
import type { GridNode, Nodes } from "./nodes.js";

/** A larger map is judged by evenly spread lines that hold about this many nodes. */
const MOST_NODES = 2 ** 20;
/** A periodic line is continued by this many nodes at each end. */
const WRAPPED = 8;

/** In the cell on one `side` of a node, -1 or 1, the spline goes `size` beyond both its nodes. */
export interface RingingCell {
  readonly node: GridNode;
  readonly side: number;
  readonly size: number;
}

/** How far a cubic from 0 to `rise` goes above both ends, or below them if negative. Its slopes are for a cell of width 1. */
function excursion(rise: number, startSlope: number, endSlope: number): number {
  let furthest = 0;
  for (let t = 1 / 16; t < 1; t += 1 / 16) {
    const value = t * rise + t * (1 - t) * ((1 - t) * (startSlope - rise) - t * (endSlope - rise));
    const beyond = value - Math.min(Math.max(value, Math.min(0, rise)), Math.max(0, rise));
    if (Math.abs(beyond) > Math.abs(furthest)) furthest = beyond;
  }
  return furthest;
}

/** The overshoot in cell i, unless it is a smooth extremum, at which the values bend that way at both nodes. */
function overshootIn(i: number, x: Float64Array, y: Float64Array, slopes: Float64Array, least: number): number {
  const width = x[i + 1] - x[i];
  const rise = y[i + 1] - y[i];
  const startSlope = slopes[i] * width;
  const endSlope = slopes[i + 1] * width;
  if (Math.max(Math.abs(startSlope - rise), Math.abs(endSlope - rise)) < 4 * least) return 0;
  const beyond = excursion(rise, startSlope, endSlope);
  const chord = (j: number): number => (y[j + 1] - y[j]) / (x[j + 1] - x[j]);
  // The height over the cell's chord of the parabola through three nodes.
  const bulges = [i, i + 1]
    .filter((j) => j > 0 && j < x.length - 1)
    .map((j) => (Math.sign(beyond) * (chord(j - 1) - chord(j)) * width ** 2) / (4 * (x[j + 1] - x[j - 1])));
  return Math.abs(beyond) > 4 * Math.min(...bulges) ? Math.abs(beyond) : 0;
}

/** Those above `least`, the largest first, and for each line only its largest. */
export function ringingCells(nodes: Nodes, values: Float64Array, along: number, least: number): RingingCell[] {
  const { nodes: count, periodic } = nodes.axes[along];
  const stride = nodes.strides[along];
  const margin = periodic ? WRAPPED : 0;
  const last = count - 1 + margin;
  const x = Float64Array.from(nodes.spacing(nodes.nodeAt(0), along, -margin, last) ?? []);
  const found: RingingCell[] = [];
  // A step that is not whole falls in with no row of the map's.
  const every = values.length <= MOST_NODES ? 1 : (Math.SQRT2 * values.length) / MOST_NODES;
  for (let position = 0; position < values.length / count; position += every) {
    const line = Math.floor(position);
    const first = nodes.nodeAt(Math.floor(line / stride) * stride * count + (line % stride));
    const y = Float64Array.from(nodes.line(values, first, along, -margin, last));
    const slopes = splineSlopes(x, y);
    let worst: RingingCell | undefined;
    for (let cell = 0; cell < (periodic ? count : count - 1); cell++) {
      const i = cell + margin;
      const size = overshootIn(i, x, y, slopes, least);
      if (size <= (worst?.size ?? least)) continue;
      // The ringing comes from the end where the spline is steeper.
      const fromStart = Math.abs(slopes[i]) >= Math.abs(slopes[i + 1]);
      worst = { node: first.with(along, fromStart ? cell : (cell + 1) % count), side: fromStart ? 1 : -1, size };
    }
    if (worst) found.push(worst);
  }
  return found.sort((a, b) => b.size - a.size);
}
