import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { Dimension } from "../../base/units.js";
import type { InputFile } from "../input.js";
import { quote } from "../text/cells.js";
import { factorOf, keyOf, type Match, matchColumns, type Role, vectorFactors } from "../text/columns.js";
import { RowStore, Table } from "../text/table.js";
import { declared } from "../text/table-header.js";
import { checkTotalWeight, inactiveNotes, type ParticleRows } from "./rows.js";

export type { ParticleRows };

const WEIGHT: Role = { name: "weight", dimension: "none", aliases: ["weight", "w", "weighting", "weights"] };
const STATUS: Role = { name: "status", dimension: "none", aliases: ["status"] };

/** A role that also answers to "pos_x", "x position", "velocity_x" and the like. */
function component(name: string, dimension: Dimension): Role {
  const axis = /^v?([xyz])$/.exec(name)?.[1];
  const words = dimension === "length" ? ["pos", "position"] : ["vel", "velocity"];
  const longer = axis ? words.flatMap((word) => [word + axis, axis + word]) : [];
  return { name, dimension, aliases: [keyOf(name), ...longer] };
}

/** The columns of position and then of velocity, with the factors that take them to SI. */
function stateColumns(
  table: Table,
  matches: Map<string, Match>,
  roles: readonly Role[],
  si: boolean,
): { indices: number[]; factors: number[]; notes: string[] } {
  const { place, columns } = table.header;
  const missing = roles.filter(({ name }) => !matches.has(name)).map(({ name }) => name);
  if (missing.length > 0) {
    const names = quote(columns.map(({ text }) => text).join(", "));
    const cure = `Name the columns ${roles.map(({ name }) => name).join(",")}, in any order.`;
    throw new InputError(place, `The header ${names} has no column for ${missing.join(", ")}.`, cure);
  }
  const state = roles.flatMap(({ name }) => matches.get(name) ?? []);
  const position = state.slice(0, state.length / 2);
  const velocity = state.slice(state.length / 2);
  const lengthUnit = declared(table.header, "length units?");
  const length = lengthUnit === undefined ? 1 : factorOf(lengthUnit, "length", "Length", si, place);
  const factors = [...vectorFactors(position, si, place, length), ...vectorFactors(velocity, si, place)];
  const assumed = [
    ...(lengthUnit || position.some(({ unit }) => unit) ? [] : ["positions are taken to be in m"]),
    ...(velocity.some(({ unit }) => unit) ? [] : ["velocities are taken to be in m/s"]),
  ];
  const notes = si && assumed.length > 0 ? [`With no unit in the header, ${assumed.join(" and ")}.`] : [];
  return { indices: state.map(({ index }) => index), factors, notes };
}

/** Reads a whole table of particles. With `si`, units in its header are converted; without, they are refused. */
export function readParticleTable(
  file: InputFile,
  columns: { position: readonly string[]; velocity: readonly string[] },
  si: boolean,
): ParticleRows {
  const dimension = columns.position.length;
  const state = [
    ...columns.position.map((name) => component(name, "length")),
    ...columns.velocity.map((name) => component(name, "velocity")),
  ];
  const roles = [...state, WEIGHT, STATUS];
  const table = new Table(file, roles, state.map(({ name }) => name).join(","), LIMITS.particleRows);
  const matches = matchColumns(table.header.columns, roles, table.header.place);
  const { indices, factors, notes } = stateColumns(table, matches, state, si);
  const weight = matches.get("weight");
  const status = matches.get("status");
  if (weight?.unit !== undefined) {
    const problem = `${quote(weight.text)} would be the particles' weight, but it is in ${quote(weight.unit)}.`;
    throw new InputError(table.header.place, problem, "Remove the unit, or rename the column if it is no weight.");
  }
  if (weight) notes.push(`The column ${quote(weight.text)} gives the particles' weights.`);

  const row = new Float64Array(indices.length + (weight ? 1 : 0));
  const store = new RowStore(row.length);
  let totalWeight = 0;
  let inactive = 0;
  while (table.next()) {
    for (let k = 0; k < indices.length; k++) row[k] = table.number(indices[k], factors[k]);
    if (weight) {
      const value = table.number(weight.index);
      if (value < 0) throw new InputError(table.reader.place, `The weight ${value} is negative.`, "Use 0 or more.");
      row[indices.length] = value;
      totalWeight += value;
    }
    if (status && table.cells.text(status.index).toLowerCase() !== "active") inactive++;
    store.push(row);
  }
  if (weight) checkTotalWeight(totalWeight, file.name);
  notes.push(...inactiveNotes(inactive, store.count));

  return {
    count: store.count,
    weighted: weight !== undefined,
    notes,
    read(first, count) {
      const take = (column: number, width: number): Float64Array => store.slice(first, count, column, width);
      const vectors = { position: take(0, dimension), velocity: take(dimension, dimension) };
      return weight ? { ...vectors, weight: take(2 * dimension, 1) } : vectors;
    },
  };
}
