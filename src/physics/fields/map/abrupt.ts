/**
 * Measures the spline in wide cells beside much finer ones. It magnifies errors in the fine cells' values by the ratio of
 * the steps, and by the product of the ratios where several axes are refined. A cubic through nodes that are as far apart
 * as the cell is wide does not, and so shows the error.
 */
import { tabulate, total } from "../../../base/numbers.js";
import { product } from "../../../formats/arrays.js";
import { nodeAt, stepAfter, stepsOf } from "../../../formats/maps/axes.js";
import type { MapAxis } from "../../../formats/maps/field-map.js";
import type { Nodes } from "./nodes.js";
import type { Quantity } from "./overshoot.js";
import type { SplineGrid } from "./splines.js";

/** A cell is wide if it is this many times one of the two cells on either side. */
const ABRUPT = 5;
/** An error counts from this share of the largest component of B, or of the potential's range. */
const SHARE_OF_MAP = 1e-3;
const SAMPLE = 300;
/** Below this share of its axis, a cell is so fine that float32 loses the potential's change across it. */
const FINEST_IN_FLOAT32 = 1e-4;

/** A place along an axis, and the nodes to interpolate it from, in the order in which they are taken. */
interface Stencil {
  readonly index: number;
  readonly at: number;
  readonly nodes: readonly number[];
}

/** The middle of a cell, its two nodes, and two more that are each half its width or more from the others. */
function stencilOf(axis: MapAxis, cell: number): Stencil {
  const width = stepAfter(axis, cell);
  const exists = (i: number): boolean => axis.periodic || (i >= 0 && i < axis.nodes);
  const beyond = (from: number, side: number): number[] => {
    let i = from;
    while (exists(i) && Math.abs(nodeAt(axis, i) - nodeAt(axis, from)) < width / 2) i += side;
    return exists(i) ? [i] : [];
  };
  const below = beyond(cell, -1);
  const above = beyond(cell + 1, 1);
  const further = [...below.flatMap((i) => beyond(i, -1)), ...above.flatMap((i) => beyond(i, 1))];
  const nodes = [cell, cell + 1, ...below, ...above, ...further].slice(0, 4);
  return { index: cell + 0.5, at: nodeAt(axis, cell) + width / 2, nodes };
}

/** Those of the wide cells that have nodes enough for a cubic. */
function wideCells(axis: MapAxis): Stencil[] {
  if (!axis.uneven) return [];
  const cells = axis.periodic ? axis.nodes : axis.nodes - 1;
  const isWide = (cell: number): boolean =>
    [cell - 2, cell - 1, cell + 1, cell + 2].some(
      (i) => (axis.periodic || (i >= 0 && i < cells)) && stepAfter(axis, cell) > ABRUPT * stepAfter(axis, i),
    );
  return tabulate(cells, (cell) => cell)
    .filter(isWide)
    .map((cell) => stencilOf(axis, cell))
    .filter(({ nodes }) => nodes.length === 4);
}

/** Lagrange's polynomial through the first `count` nodes of each axis's stencil. */
function interpolate(grid: Nodes, values: Float64Array, point: readonly Stencil[], count: number): number {
  const along = (k: number, element: number): number => {
    if (k === point.length) return values[element];
    const axis = grid.axes[k];
    const nodes = point[k].nodes.slice(0, count);
    const x = nodes.map((i) => nodeAt(axis, i));
    const terms = nodes.map((node, i) => {
      const weight = product(x.map((other, j) => (j === i ? 1 : (point[k].at - other) / (x[i] - other))));
      const wrapped = ((node % axis.nodes) + axis.nodes) % axis.nodes;
      return weight * along(k + 1, element + wrapped * grid.strides[k]);
    });
    return total(terms);
  };
  return along(0, 0);
}

/** Scattered points, each of whose coordinates is the middle of a wide cell or else a node. */
function samplePoints({ axes }: Nodes): Stencil[][] {
  const wide = axes.map(wideCells);
  const fractions = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5)];
  const points = tabulate(SAMPLE, (n) =>
    axes.map((axis, k) => {
      // Two thirds of them are in wide cells.
      const draw = 3 * ((n * fractions[k]) % 1);
      if (draw < 2 && wide[k].length > 0) return wide[k][Math.floor((draw / 2) * wide[k].length)];
      const node = Math.floor((draw % 1) * axis.nodes);
      return { index: node, at: nodeAt(axis, node), nodes: [node] };
    }),
  );
  return points.filter((point) => point.some(({ nodes }) => nodes.length > 1));
}

/** `size` is the largest component of B, or the potential's range. */
export function abruptStepWarnings(
  nodes: Nodes,
  splines: SplineGrid,
  quantities: readonly Quantity[],
  size: number,
  unit: string,
): string[] {
  const errors = samplePoints(nodes).flatMap((point) =>
    quantities.flatMap(({ name, values }) => {
      const cubic = interpolate(nodes, values, point, 4);
      const error = Math.abs(
        splines.valueAt(
          values,
          point.map(({ at }) => at),
        ) - cubic,
      );
      if (error <= SHARE_OF_MAP * size) return [];
      // The cubic has an error of its own, which is less than what its last terms add.
      const lastTerms = (count: number): number => Math.abs(cubic - interpolate(nodes, values, point, count));
      return error > Math.max(lastTerms(3), lastTerms(2) / 4) ? { name, point, error } : [];
    }),
  );
  if (errors.length === 0) return [];
  const { name, point, error } = errors.reduce((a, b) => (b.error > a.error ? b : a));
  return [
    `The spline of ${name} is off by about ${nodes.amount(error, unit)} near ${nodes.place(point.map(({ index }) => index))}. ` +
      "A wide cell lies beside much finer ones there, and magnifies their rounding, noise or detail. " +
      "Let the steps change by a factor of 2 or less from cell to cell, or export the values with more digits.",
  ];
}

/** `range` is that of the potential. */
export function fineStepNotes(nodes: Nodes, range: number): string[] {
  const finest = nodes.axes.flatMap((axis, k) => {
    if (!axis.uneven || nodes.names[k] === "phi") return [];
    const step = stepsOf(axis).reduce((a, b) => Math.min(a, b));
    return step < FINEST_IN_FLOAT32 * axis.step * (axis.nodes - 1) ? step : [];
  });
  if (finest.length === 0) return [];
  const error = nodes.amount((2 ** -24 * range) / Math.min(...finest), "V/m");
  return [`On the GPU, float32 may leave E wrong by ${error} in the finest cells. The CPU backend has no such limit.`];
}
