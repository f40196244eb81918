/** Makes a field map of the arrays in a NumPy or HDF5 file. */
import { InputError } from "../../base/errors.js";
import { finiteValues, flatten, flipped, placeIn, type StoredArray, transposed } from "../arrays.js";
import { identify } from "../text/columns.js";
import { countNodes, listedAxis } from "./axes.js";
import { findLayout, GRIDS, type Layout, mapRoles, type RawMap, statedRanges } from "./layout.js";
import { gridRows } from "./rows.js";
import { splitStack } from "./stack.js";
import type { FieldMapOptions, GridAxis } from "./types.js";

const shapeOf = ({ shape }: StoredArray): string => `(${shape.join(", ")})`;

/** The orders that the axes may have in an array, likeliest first: ours, Fortran's, and numpy.meshgrid's. */
const ORDERS: Readonly<Record<number, readonly number[][]>> = {
  2: [
    [0, 1],
    [1, 0],
  ],
  3: [
    [0, 1, 2],
    [2, 1, 0],
    [1, 0, 2],
    [0, 2, 1],
    [1, 2, 0],
    [2, 0, 1],
  ],
};

/** For each axis, its dimension in `array`: by the file's labels, or else by the lengths of the coordinates. */
function findOrder(
  array: StoredArray,
  layout: Layout,
  lengths: readonly (number | undefined)[],
  options: FieldMapOptions,
): { order: number[]; note?: string } {
  const { axes } = GRIDS[layout.grid];
  const roles = mapRoles(options);
  const labelled = array.shape.map((_, k) => identify({ text: array.labels?.[k] ?? "" }, roles)?.role.name);
  const fits = (dimension: number, k: number): boolean =>
    (lengths[k] ?? array.shape[dimension]) === array.shape[dimension] && (labelled[dimension] ?? axes[k]) === axes[k];
  const orders = ORDERS[axes.length].filter((order) => order.length === array.shape.length && order.every(fits));
  const [order] = orders;
  if (!order) {
    const needed = axes.map((name, k) => lengths[k] ?? `n${name}`).join(", ");
    const problem = `${array.text} has the shape ${shapeOf(array)}, but the axes ${axes.join(", ")} need (${needed}).`;
    throw new InputError(array.place, problem, `Give it one value for each node, or set ${options.place}.grid.`);
  }
  if (orders.length === 1) return { order };
  const indices = array.shape.map((_, dimension) => axes[order.indexOf(dimension)]).join(", ");
  if (order.some((dimension, k) => dimension !== k)) {
    const problem = `The shape ${shapeOf(array)} does not show which index is which axis; it could be [${indices}].`;
    throw new InputError(array.place, problem, `Index it as [${axes.join(", ")}], or label its dimensions.`);
  }
  return { order, note: `The arrays are taken to be indexed as [${indices}].` };
}

/** An axis whose step is negative if the file's nodes run downwards. */
const storedAxis = (array: StoredArray): GridAxis =>
  listedAxis(finiteValues(array), array.text, (index) => placeIn(array, index));

function statedAxis(name: string, nodes: number, layout: Layout, options: FieldMapOptions): GridAxis {
  const key = `${options.place}.axes`;
  const range = statedRanges(options).get(name);
  if (!range) {
    const cure = `Give its first and last node, as in axes = { ${name} = [0, 1], ... }.`;
    throw new InputError(key, `${layout.place} has no coordinates for ${name}.`, cure);
  }
  const [first, last] = range;
  if (first === last || nodes < 2) {
    const problem = `${name} has ${nodes} nodes from ${first} to ${last}.`;
    throw new InputError(key, problem, "Give each axis two different ends, and two nodes or more.");
  }
  return { min: Math.min(first, last), step: (last - first) / (nodes - 1), nodes };
}

/** Coordinates with the shape of the field, as in a list of nodes or from numpy.meshgrid, place each value. */
function gridNodes(arrays: readonly StoredArray[], layout: Layout, field: StoredArray, key: string): RawMap {
  const column = ({ index }: { index: number }): Float64Array => {
    const array = arrays[index];
    if (shapeOf(array) === shapeOf(field) && array.shape.length <= 3) return finiteValues(array);
    const problem = `${array.text} has the shape ${shapeOf(array)}, and ${field.text} has ${shapeOf(field)}.`;
    throw new InputError(array.place, problem, "Give them one shape, of three dimensions or fewer.");
  };
  return gridRows({ column, placeOf: (row) => placeIn({ ...field, place: layout.place }, row) }, layout, key);
}

export function readMapArrays(stored: readonly StoredArray[], given: FieldMapOptions, place: string): RawMap {
  const notes: string[] = [];
  const { arrays, options } = splitStack(stored, given, notes);
  const layout = findLayout(arrays, options, place, options.quantities);
  const fields = layout.quantities.map(({ index }) => arrays[index]);
  const coordinates = layout.coordinates.map((match) => match && arrays[match.index]);
  for (const array of fields) {
    if (countNodes(array.shape, array.place) > 0) continue;
    throw new InputError(array.place, `${array.text} is empty.`, "Give it one value for each node.");
  }
  if (fields[0].shape.length === 1 || coordinates.some((array) => array && array.shape.length > 1)) {
    return { ...gridNodes(arrays, layout, fields[0], options.place), notes };
  }

  let lengths = coordinates.map((array) => array?.shape[0]);
  const orders = fields.map((array) => {
    const { order, note } = findOrder(array, layout, lengths, options);
    if (note && !notes.includes(note)) notes.push(note);
    lengths = order.map((dimension) => array.shape[dimension]);
    return order;
  });
  const axes = GRIDS[layout.grid].axes.map((name, k) => {
    const array = coordinates[k];
    return array ? storedAxis(array) : statedAxis(name, lengths[k] ?? 0, layout, options);
  });
  const values = fields.map((array, q) => {
    const asStored = finiteValues(array);
    if (orders[q].every((dimension, k) => dimension === k && axes[k].step > 0)) return asStored;
    let arranged = transposed(array, orders[q]);
    for (const [k, { step }] of axes.entries()) if (step < 0) arranged = flipped(arranged, k);
    return flatten(arranged);
  });
  return { layout, axes: axes.map((axis) => ({ ...axis, step: Math.abs(axis.step) })), values, notes };
}
