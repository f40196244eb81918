/** Puts rows of coordinates and values, in any order, on their grid. */
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { InputFile } from "../input.js";
import { quote } from "../text/cells.js";
import type { Match } from "../text/columns.js";
import { RowStore, Table } from "../text/table.js";
import { declared } from "../text/table-header.js";
import { brief, findAxis, nearestNode, nodeAt } from "./axes.js";
import { findLayout, GRIDS, type Layout, mapRoles, type RawMap } from "./layout.js";
import type { FieldMapOptions, GridAxis } from "./types.js";

export interface Rows {
  /** The values of one of the layout's columns, in every row. */
  column(match: Match): Float64Array;
  placeOf(row: number): string;
}

function coordinateColumns({ grid, coordinates, place }: Layout, key: string): Match[] {
  const missing = GRIDS[grid].axes.filter((_, k) => !coordinates[k]);
  if (missing.length === 0) return coordinates.flatMap((match) => match ?? []);
  const cure = `Name the coordinates x,y,z or R,Z or R,phi,Z, or say which is which in ${key}.names.`;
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

export function readMapTable(file: InputFile, options: FieldMapOptions): RawMap {
  const table = new Table(file, mapRoles(options), "x,y,z,Bx,By,Bz", LIMITS.gridNodes);
  const { header } = table;
  const layout = findLayout(header.columns, options, header.place, options.quantities);
  const used = [...coordinateColumns(layout, options.place), ...layout.quantities];
  // Each row is kept with its line number.
  const row = new Float64Array(used.length + 1);
  const store = new RowStore(row.length);
  while (table.next()) {
    for (let k = 0; k < used.length; k++) row[k] = table.number(used[k].index);
    row[used.length] = table.reader.line;
    store.push(row);
  }
  // A file that was cut between two planes of nodes would pass for a smaller map.
  const claimed = declared(header, "nodes") ?? "";
  if (/^\d+$/.test(claimed) && Number(claimed) > store.count) {
    const problem = `The file declares ${quote(claimed)} nodes, but it ends after ${store.count}.`;
    throw new InputError(table.reader.place, problem, "Copy or export it again, whole, or correct that count.");
  }
  const rows: Rows = {
    column: (match) => store.slice(0, store.count, used.indexOf(match), 1),
    placeOf: (index) => `${file.name}, line ${store.slice(index, 1, used.length, 1)[0]}`,
  };
  return { ...gridRows(rows, layout, options.place), lengthUnit: declared(header, "length units?") };
}
