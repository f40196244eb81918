/** Puts rows of coordinates and values, in any order, on their grid. */
import { InputError } from "../../base/errors.js";
import type { Match } from "../text/columns.js";

import { brief, findAxis, nearestNode, nodeAt } from "./axes.js";
import { GRIDS, type Layout, type RawMap } from "./layout.js";
import type { GridAxis } from "./types.js";

export interface Rows {
  /** The values of one of the layout's columns, in every row. */
  column(match: Match): Float64Array;
  placeOf(row: number): string;
}

export function coordinateColumns({ grid, coordinates, place }: Layout, key: string): Match[] {
  const missing = GRIDS[grid].axes.filter((_, k) => !coordinates[k]);
  if (missing.length === 0) return coordinates.flatMap((match) => match ?? []);
  const rename = `Name the coordinates x,y,z or R,Z or R,phi,Z, each with its unit, or say which is which in ${key}.names.`;
  const planar = " A planar 2D field is not read: repeat its rows at two values of the third coordinate.";
  const cure = grid === "cartesian" && missing.length === 1 ? rename + planar : rename;
  throw new InputError(place, `There is no column for ${missing.join(", ")}, which a ${grid} grid needs.`, cure);
}

function describeNode(node: number, axes: readonly GridAxis[], columns: readonly Match[]): string {
  let rest = node;
  const parts = axes.map((axis, k) => {
    const { step, nodes } = axis;
    const value = nodeAt(axis, rest % nodes);
    rest = Math.floor(rest / nodes);
    return `${columns[k].role.name} = ${Math.abs(value) < 1e-9 * step ? 0 : brief(value)}`;
  });
  return parts.join(", ");
}

export function gridRows(rows: Rows, layout: Layout, key: string): RawMap {
  const columns = coordinateColumns(layout, key);
  const cure = "Give each node of a grid exactly one row.";
  let nodeOf = new Float64Array(0);
  let size = 1;
  const axes = columns.map((match, k) => {
    const values = rows.column(match);
    const axis = findAxis(values, match.text, rows.placeOf);
    if (k === 0) nodeOf = new Float64Array(values.length);
    for (let row = 0; row < values.length; row++) nodeOf[row] += size * nearestNode(axis, values[row]);
    size *= axis.nodes;
    return axis;
  });
  const shape = axes.map(({ nodes }) => nodes).join(" x ");
  if (size > 4 * nodeOf.length) {
    throw new InputError(layout.place, `The ${nodeOf.length} rows are scattered over a grid of ${shape} nodes.`, cure);
  }
  const rowOf = new Int32Array(size).fill(-1);
  nodeOf.forEach((node, row) => {
    if (rowOf[node] >= 0) {
      const problem = `The node ${describeNode(node, axes, columns)} is also at ${rows.placeOf(rowOf[node])}.`;
      throw new InputError(rows.placeOf(row), problem, cure);
    }
    rowOf[node] = row;
  });
  const hole = rowOf.indexOf(-1);
  if (hole >= 0) {
    const neighbour = hole > 0 ? rowOf[hole - 1] : (rowOf.find((row) => row >= 0) ?? 0);
    const count = `${size - nodeOf.length} of the ${shape} nodes`;
    const problem = `No row gives the next node, ${describeNode(hole, axes, columns)}; the file lacks ${count}.`;
    throw new InputError(rows.placeOf(neighbour), problem, cure);
  }
  const values = layout.quantities.map((match) => {
    const column = rows.column(match);
    return column.map((_, node) => column[rowOf[node]]);
  });
  return { layout, axes, values, notes: [] };
}
