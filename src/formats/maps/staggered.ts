/** Brings quantities that are staggered within their cells, as on Yee's grid, to the same nodes. */
import { InputError } from "../../base/errors.js";
import { fitSpline, sampleSpline } from "../../base/spline.js";
import { product } from "../arrays.js";
import { brief } from "./axes.js";
import type { GridAxis } from "./types.js";

/** Nodes that differ by less than this part of a step are the same, since attributes may be float32. */
const SAME = 1e-4;

const describe = ({ min, step, nodes }: GridAxis): string => `${nodes} nodes from ${brief(min)}, ${brief(step)} apart`;

/** Of several quantities' axes, the one that starts first. The others must have their nodes in its cells. */
export function sharedAxis(axes: readonly GridAxis[], places: readonly string[], name: string): GridAxis {
  const first = axes.reduce((a, b) => (b.min < a.min - SAME * a.step ? b : a));
  const stray = axes.findIndex(
    ({ min, step, nodes }) =>
      Math.abs(step / first.step - 1) > SAME ||
      min - first.min >= first.step ||
      nodes > first.nodes ||
      nodes < (isShifted({ min, step, nodes }, first) ? Math.max(2, first.nodes - 1) : first.nodes),
  );
  if (stray < 0) return first;
  const problem = `Along ${name} it has ${describe(axes[stray])}, and ${places[axes.indexOf(first)]} has ${describe(first)}.`;
  throw new InputError(places[stray], problem, "Give each a [[field]] of its own, and choose it with quantities.");
}

export const isShifted = (from: GridAxis, to: GridAxis): boolean => Math.abs(from.min - to.min) > SAME * to.step;

/**
 * The values of the splines along one axis at other nodes. `parity`, 1 or -1, continues each line by symmetry below its
 * start, and 0 does not. `stride` is how far apart neighbours along the axis are.
 */
function shifted(values: Float64Array, stride: number, from: GridAxis, to: GridAxis, parity: number): Float64Array {
  const blocks = values.length / (stride * from.nodes);
  const result = new Float64Array(blocks * stride * to.nodes);
  const mirrored = parity === 0 ? 0 : from.nodes;
  const start = mirrored + (to.min - from.min) / from.step;
  const line = new Float64Array(mirrored + from.nodes);
  const io = new Float64Array(2);
  for (let block = 0; block < blocks; block++) {
    for (let across = 0; across < stride; across++) {
      for (let i = 0; i < from.nodes; i++) line[mirrored + i] = values[(block * from.nodes + i) * stride + across];
      for (let i = 0; i < mirrored; i++) line[mirrored - 1 - i] = parity * line[mirrored + i];
      const spline = fitSpline(line, [line.length]);
      for (let i = 0; i < to.nodes; i++) {
        io[0] = start + i;
        sampleSpline(spline, io);
        result[(block * to.nodes + i) * stride + across] = io[0];
      }
    }
  }
  return result;
}

/** `parityInR` is 1 or -1 for a quantity on an (R, Z) grid that is even or odd in R, and 0 on a Cartesian grid. */
export function onSharedNodes(
  values: Float64Array,
  from: readonly GridAxis[],
  to: readonly GridAxis[],
  parityInR: number,
): Float64Array {
  let result = values;
  for (const [k, axis] of from.entries()) {
    if (!isShifted(axis, to[k])) continue;
    const startsMidCell = k === 0 && Math.abs(axis.min / axis.step - 0.5) < SAME;
    const stride = product(to.slice(0, k).map(({ nodes }) => nodes));
    result = shifted(result, stride, axis, to[k], startsMidCell ? parityInR : 0);
  }
  return result;
}
