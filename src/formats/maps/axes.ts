/** Recovers the axes of a grid from its coordinates, which were rounded when they were written. */
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { quote } from "../text/cells.js";
import type { GridAxis } from "./types.js";

/** A coordinate may miss its node by this part of a step. */
export const NODE_TOLERANCE = 0.01;

/** Coordinates that differ by less than this part of their span are the same. */
const SAME = 1e-6;
/** Uneven nodes may be as close as this part of their span. */
const CLOSEST = 1e-9;

export const brief = (value: number): number => Number(value.toPrecision(6));

/** The coordinate of node i. A periodic axis goes on beyond its ends. */
export function nodeAt({ min, step, nodes, uneven }: GridAxis, i: number): number {
  if (!uneven) return min + i * step;
  const turns = Math.floor(i / nodes);
  return min + (uneven[i - turns * nodes] + turns * nodes) * step;
}

/** The width of the cell after node i. */
export const stepAfter = (axis: GridAxis, i: number): number =>
  axis.uneven ? nodeAt(axis, i + 1) - nodeAt(axis, i) : axis.step;

/** The widths of the cells between the first node and the last. */
export const stepsOf = (axis: GridAxis): Float64Array =>
  new Float64Array(axis.nodes - 1).map((_, i) => stepAfter(axis, i));

export function nearestNode({ min, step, nodes, uneven }: GridAxis, value: number): number {
  const u = (value - min) / step;
  if (!uneven) return Math.round(u);
  let node = 0;
  for (let last = nodes - 1; node < last; ) {
    const middle = (node + last) >> 1;
    if (2 * u > uneven[middle] + uneven[middle + 1]) node = middle + 1;
    else last = middle;
  }
  return node;
}

/** The axis through some rising coordinates. */
export function unevenAxis(coordinates: Float64Array): GridAxis {
  const nodes = coordinates.length;
  const min = coordinates[0];
  const step = (coordinates[nodes - 1] - min) / (nodes - 1);
  return { min, step, nodes, uneven: coordinates.map((value) => (value - min) / step) };
}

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

/** The nodes of an uneven axis: the coarsest grouping in which no value is rare, as one that rounding split off is. */
function unevenNodes(sorted: Float64Array, span: number): Cluster[] | undefined {
  for (const share of [100 * SAME, SAME, CLOSEST]) {
    const nodes = clusters(sorted, share * span);
    if (!rareCluster(nodes)) return nodes;
  }
  return undefined;
}

/** The axis whose nodes are `values`, in any order and with repeats. `placeOf` gives the place of one of them. */
export function findAxis(values: Float64Array, name: string, placeOf: (index: number) => string): GridAxis {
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
  const uneven = unevenNodes(sorted, span);
  if (uneven && uneven.length > 1) return unevenAxis(Float64Array.from(uneven, ({ value }) => value));
  const value = rareCluster(clusters(sorted, SAME * span))?.value ?? min;
  const cure = "Export the field on a whole grid, with six digits or more in each coordinate.";
  const problem = `${quote(name)} = ${value} is off the grid that the other rows make.`;
  throw new InputError(placeOf(values.indexOf(value)), problem, cure);
}

/** The axis whose nodes are `values`, which rise or fall. If they fall, its step is negative. */
export function listedAxis(values: Float64Array, name: string, placeOf: (index: number) => string): GridAxis {
  const span = values[values.length - 1] - values[0];
  const sense = Math.sign(span);
  const stray = values.findIndex((value, i) => i > 0 && !((value - values[i - 1]) * sense > CLOSEST * Math.abs(span)));
  if (stray > 0 && Number.isFinite(span)) {
    const cure = "Let the coordinates rise or fall from each node to the next.";
    throw new InputError(placeOf(stray), `${name} = ${values[stray]} is repeated or out of order.`, cure);
  }
  const found = findAxis(values, name, placeOf);
  // Nodes that come in close pairs look like an even axis with repeats.
  const axis = found.nodes === values.length ? found : unevenAxis(values.toSorted());
  return { ...axis, step: sense * axis.step };
}

/** Refuses a grid that is past the limit, before anything of its size is allocated. */
export function countNodes(sizes: readonly number[], place: string): number {
  const count = sizes.reduce((product, size) => product * size, 1);
  if (count <= LIMITS.gridNodes) return count;
  const problem = `The grid has ${sizes.join(" x ")} nodes, and the limit is ${LIMITS.gridNodes} in all.`;
  throw new InputError(place, problem, "Use a coarser or a smaller grid.");
}
