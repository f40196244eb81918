/** Recovers evenly spaced axes from coordinates that were rounded when they were written. */
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { quote } from "../text/cells.js";
import type { GridAxis } from "./types.js";

/** A coordinate may miss its node by this part of a step. */
export const NODE_TOLERANCE = 0.01;

/** Coordinates that differ by less than this part of their span are the same. */
const SAME = 1e-6;

export const brief = (value: number): number => Number(value.toPrecision(6));

interface Cluster {
  readonly value: number;
  count: number;
}

/** The runs of sorted values that no gap above `gap` divides. */
function clusters(sorted: Float64Array, gap: number): Cluster[] {
  const found = [{ value: sorted[0], count: 1 }];
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i] - sorted[i - 1] > gap) found.push({ value: sorted[i], count: 1 });
    else found[found.length - 1].count++;
  }
  return found;
}

/** The smallest cluster, if it has at most half the rows of the largest. On a whole grid, all have the same number. */
function rareCluster(nodes: readonly Cluster[]): Cluster | undefined {
  const rarest = nodes.reduce((a, b) => (b.count < a.count ? b : a));
  return nodes.some(({ count }) => count >= 2 * rarest.count) ? rarest : undefined;
}

/** The value most likely to be at fault: one that few rows have, or else the one after the oddest gap. */
function likeliestFault(sorted: Float64Array, span: number): { value: number; fault: string } {
  const nodes = clusters(sorted, SAME * span);
  const rare = rareCluster(nodes);
  if (rare) return { value: rare.value, fault: "is off the grid that the other rows make" };
  const gaps = nodes.slice(1).map(({ value }, i) => value - nodes[i].value);
  const usual = gaps.toSorted((a, b) => a - b)[Math.floor((gaps.length - 1) / 2)];
  let odd = 0;
  for (const [i, gap] of gaps.entries()) if (Math.abs(gap - usual) > Math.abs(gaps[odd] - usual)) odd = i;
  const fault = `is ${brief(gaps[odd])} from the node below it, where the usual step is ${brief(usual)}`;
  return { value: nodes[odd + 1].value, fault };
}

/** The axis whose nodes are `values`, in any order and with repeats. `placeOf` gives the place of one of them. */
export function regularAxis(values: Float64Array, name: string, placeOf: (index: number) => string): GridAxis {
  const sorted = values.toSorted();
  const min = sorted[0];
  const span = sorted[sorted.length - 1] - min;
  if (span === 0) {
    const cure = 'Give each axis two nodes or more. For an axisymmetric field, set grid = "rz".';
    throw new InputError(placeOf(0), `${quote(name)} is ${min} at every node.`, cure);
  }
  let widest = 0;
  for (let i = 1; i < sorted.length; i++) widest = Math.max(widest, sorted[i] - sorted[i - 1]);
  const found = clusters(sorted, 2 * NODE_TOLERANCE * widest);
  const nodes = found.length;
  // Seen from one far outlier, all the true nodes look like one.
  const merged = rareCluster(found) && clusters(sorted, SAME * span).length > nodes;
  const step = span / (nodes - 1);
  const onNode = (value: number): boolean =>
    Math.abs((value - min) / step - Math.round((value - min) / step)) <= NODE_TOLERANCE;
  if (!merged && sorted.every(onNode)) return { min, step, nodes };
  if (!Number.isFinite(span)) throw new InputError(placeOf(0), `${quote(name)} is too large.`, "Check its exponents.");
  const { value, fault } = likeliestFault(sorted, span);
  const cure = "Export the field on evenly spaced nodes, with six digits or more in each coordinate.";
  throw new InputError(placeOf(values.indexOf(value)), `${quote(name)} = ${value} ${fault}.`, cure);
}

/** Refuses a grid that is past the limit, before anything of its size is allocated. */
export function countNodes(sizes: readonly number[], place: string): number {
  const count = sizes.reduce((product, size) => product * size, 1);
  if (count <= LIMITS.gridNodes) return count;
  const problem = `The grid has ${sizes.join(" x ")} nodes, and the limit is ${LIMITS.gridNodes} in all.`;
  throw new InputError(place, problem, "Use a coarser or a smaller grid.");
}
