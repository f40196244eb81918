/** The layout that a saved state was written with, and the way from there to today's. */
import { InputError } from "../base/errors.js";
import { COLUMNS, planesFor, rowWidth, STATUSES, type Storage } from "./layout.js";
import type { State } from "./state.js";

export interface Layout {
  /** The columns after x and v, in order. */
  readonly columns: Readonly<Record<string, Storage>>;
  /** The statuses, in the order of their numbers. */
  readonly statuses: readonly string[];
}

export const LAYOUT: Layout = { columns: COLUMNS, statuses: Object.keys(STATUSES) };

/** Format 1 did not record its layout. */
const FORMAT_1: Layout = {
  columns: {
    s: "wide",
    energy0: "wide",
    base: "float",
    // It held the kinetic energy at the start, which is the highest so far that is known.
    energyScale: "float",
    weight: "float",
    step: "whole",
    status: "whole",
    crossings: "whole",
    unconverged: "none",
  },
  statuses: ["active", "lost", "singular", "overflow", "lowC0"],
};

/** The first thing in a stored layout that this release would misread. Statuses are only ever added at the end. */
function unknownPart({ columns, statuses }: Layout): string | undefined {
  const column = Object.keys(columns).find((name) => LAYOUT.columns[name] !== columns[name]);
  if (column) return `the column "${column}"`;
  const status = statuses.find((name, number) => LAYOUT.statuses[number] !== name);
  return status && `the status "${status}"`;
}

/** For each entry of a stored row, its place in today's. */
function placesOf({ columns }: Layout, dimension: number): number[] {
  const names = Object.keys(COLUMNS);
  const ofPhase = Array.from({ length: 2 * dimension }, (_, k) => k);
  return [...ofPhase, ...Object.keys(columns).map((name) => 2 * dimension + names.indexOf(name))];
}

/** A saved state in today's layout, to the last bit. Columns are matched by name, and one that it lacks is zero. */
export function inPresentLayout(state: State, path: string, stored: Layout = FORMAT_1): State {
  const unknown = unknownPart(stored);
  if (unknown)
    throw new InputError(path, `Its particles have ${unknown}, which this release does not know.`, "Upgrade gyrosav.");
  if (`${Object.keys(stored.columns)}` === `${Object.keys(COLUMNS)}`) return state;

  const { dimension, count } = state;
  const places = placesOf(stored, dimension);
  if ("rows" in state) {
    const width = rowWidth(dimension);
    const rows = new Float64Array(width * count);
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < places.length; k++) rows[i * width + places[k]] = state.rows[i * places.length + k];
    }
    return { dimension, count, rows };
  }
  const before = planesFor(dimension, stored.columns);
  const now = planesFor(dimension);
  const planes = new Uint32Array(now.count * count);
  const copyPlane = (from: number, to: number): void =>
    planes.set(state.planes.subarray(from * count, (from + 1) * count), to * count);
  for (const { entry, storage } of before.held) {
    copyPlane(entry, places[entry]);
    if (storage === "wide") copyPlane(before.low + entry, now.low + places[entry]);
  }
  return { dimension, count, planes };
}
