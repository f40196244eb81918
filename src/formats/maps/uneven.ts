/** What a run says about axes whose nodes are uneven. */
import { brief, NODE_TOLERANCE, nodeAt, stepsOf } from "./axes.js";
import { GRIDS, type RawMap } from "./layout.js";
import type { GridAxis } from "./types.js";

/** Whether the nodes could be even ones that were rounded, to a last digit that is worth at most half a step. */
function looksRounded(axis: GridAxis): boolean {
  const coordinates = new Float64Array(axis.nodes).map((_, i) => nodeAt(axis, i));
  const digit = 10 ** Math.floor(Math.log10(axis.step / 2));
  const miss = (i: number): number => Math.abs(coordinates[i] - (axis.min + i * axis.step));
  const isRoundedTo = (unit: number, i: number): boolean =>
    miss(i) < unit && Math.abs(coordinates[i] / unit - Math.round(coordinates[i] / unit)) < 1e-3;
  // Numbers with a fixed count of digits are finer near zero, so each may have its own last digit.
  return coordinates.every(
    (_, i) => miss(i) <= NODE_TOLERANCE * axis.step || isRoundedTo(digit, i) || isRoundedTo(digit / 10, i),
  );
}

/** The cell that is two or more whole steps wide, if all the others are one. */
function loneGap(steps: Float64Array): number | undefined {
  const usual = steps.toSorted()[0];
  const isMultiple = (step: number, times: number): boolean => Math.abs(step / usual - times) <= 2 * NODE_TOLERANCE;
  const odd = [...steps.keys()].filter((i) => !isMultiple(steps[i], 1));
  const isLone = steps.length > 3 && odd.length === 1;
  return isLone && isMultiple(steps[odd[0]], Math.round(steps[odd[0]] / usual)) ? odd[0] : undefined;
}

export function remarkOnUnevenAxes({ axes, layout }: RawMap, notes: string[], warnings: string[]): void {
  for (const [k, axis] of axes.entries()) {
    if (!axis.uneven) continue;
    const name = GRIDS[layout.grid].axes[k];
    const steps = stepsOf(axis);
    const sorted = steps.toSorted();
    const uneven = `The nodes of ${name} are uneven, with steps from ${brief(sorted[0])} to ${brief(sorted[steps.length - 1])}.`;
    const gap = loneGap(steps);
    if (gap !== undefined) {
      const between = `between ${brief(nodeAt(axis, gap))} and ${brief(nodeAt(axis, gap + 1))}`;
      warnings.push(
        `The nodes of ${name} are even but for a gap ${between}, which the spline bridges. Check that the file is whole.`,
      );
    } else if (looksRounded(axis)) {
      const risk =
        "They are used as written. If they are even nodes that were rounded, the field's gradients are wrong";
      warnings.push(`${uneven} ${risk}: export the coordinates with six digits or more.`);
    } else notes.push(uneven);
  }
}
