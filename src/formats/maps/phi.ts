/** The unit of a map's phi axis, and whether the axis closes on itself. */
import { InputError } from "../../base/errors.js";
import { brief, NODE_TOLERANCE, nodeAt, stepsOf } from "./axes.js";
import type { FieldMapOptions, GridAxis, MapAxis } from "./types.js";

const TURN = 2 * Math.PI;
const DEGREE = Math.PI / 180;
/** The two ends of a period may differ by this part of the field's largest value. */
const SEAM_TOLERANCE = 1e-3;

/** The number of steps in `period`, if the axis fills it with or without its first node again. */
function stepsIn(axis: GridAxis, period: number): number | undefined {
  const { step, nodes, uneven } = axis;
  if (!uneven) return [nodes, nodes - 1].find((steps) => Math.abs(period / step - steps) <= 2 * NODE_TOLERANCE);
  // Uneven nodes fill a period if what is left of it is no wider than their widest cell.
  const steps = stepsOf(axis);
  const left = period - step * (nodes - 1);
  if (Math.abs(left) <= 2 * NODE_TOLERANCE * Math.min(steps[0], steps[nodes - 2])) return nodes - 1;
  return left > 0 && steps.some((width) => left <= (1 + 2 * NODE_TOLERANCE) * width) ? nodes : undefined;
}

/** A span of 2 pi to 4 pi could be in either unit. */
function unitOfSpan(span: number): number | undefined {
  if (span <= TURN) return 1;
  return span > 2 * TURN ? DEGREE : undefined;
}

/** The value in radians of the unit of an axis that states none. */
export function angleUnit(axis: GridAxis, periods: number | undefined, place: string, notes: string[]): number {
  const span = axis.step * (axis.nodes - 1);
  const closing = [1, DEGREE].find((unit) => stepsIn(axis, TURN / (periods ?? 1) / unit));
  const unit = closing ?? unitOfSpan(span);
  if (unit === undefined) {
    const problem = `Phi spans ${brief(span)}, which could be in degrees or in radians.`;
    throw new InputError(place, problem, 'State its unit, as in "phi [deg]".');
  }
  notes.push(`Phi has no unit, and is taken to be in ${unit === 1 ? "radians" : "degrees"}.`);
  return unit;
}

/** The phi axis, which is in radians, marked as periodic if it is. It then loses a repeat of its first node. */
export function closePhi(axis: GridAxis, { periods, place }: FieldMapOptions, notes: string[]): MapAxis {
  const period = TURN / (periods ?? 1);
  // A map of the whole torus is whole, whatever periods the field has.
  for (const closed of [period, TURN]) {
    const nodes = stepsIn(axis, closed) ?? 0;
    if (nodes < 2) continue;
    const step = closed / nodes;
    const uneven = axis.uneven?.slice(0, nodes).map((u) => (u * axis.step) / step);
    return { min: axis.min, step, nodes, periodic: true, ...(uneven && { uneven }) };
  }
  const span = axis.step * (axis.nodes - 1);
  const extent = `The map's phi spans ${brief(span / DEGREE)} degrees in ${axis.nodes} nodes`;
  if (periods !== undefined || span > TURN) {
    const cure = "Let it cover one period, in two steps or more, with or without its first node again.";
    throw new InputError(`${place}.periods`, `${extent}, but a period is ${brief(period / DEGREE)} degrees.`, cure);
  }
  notes.push(`${extent} and does not close, so it is a sector with two ends. Set periods if the field repeats.`);
  return { ...axis, periodic: false };
}

/** Values over (R, phi, Z) without their last plane of phi, which must repeat the first to within `scale`'s rounding. */
export function dropSeam(values: Float64Array, axes: readonly GridAxis[], scale: number, place: string): Float64Array {
  const row = axes[0].nodes;
  const kept = row * axes[1].nodes;
  const open = new Float64Array(kept * axes[2].nodes);
  for (let k = 0; k < axes[2].nodes; k++) {
    const plane = values.subarray(k * (kept + row), (k + 1) * (kept + row));
    const i = plane.subarray(kept).findIndex((last, i) => Math.abs(last - plane[i]) > SEAM_TOLERANCE * scale);
    if (i >= 0) {
      const R = brief(nodeAt(axes[0], i));
      const Z = brief(nodeAt(axes[2], k));
      const ends = `${brief(plane[i])} at the first phi and ${brief(plane[kept + i])} one period later`;
      const cure = "Check periods and the ends of phi, and that B is given as BR, Bphi, BZ.";
      throw new InputError(place, `At R = ${R}, Z = ${Z} the field is ${ends}.`, cure);
    }
    open.set(plane.subarray(0, kept), k * kept);
  }
  return open;
}
