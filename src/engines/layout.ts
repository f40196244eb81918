/**
 * The state of one particle, declared once for both engines, the shaders and the checkpoints.
 *
 * On the host a particle is a row of float64: x[d], v[d], and then the columns below. All are in the model's scaled
 * units, and an oscillator's x and v are its normal coordinates.
 *
 * As in a leapfrog, v is staggered: the rotation that ends a splitting method's step is left for the next step to
 * merge into its first. So where a run pauses changes no bit of it. `synchronize` gives the v that belongs to x.
 */
import { indicesOf } from "../base/numbers.js";

/** How the GPU holds a column: as the sum of two floats, as one float, as a whole number, or not at all. */
export type Storage = "wide" | "float" | "whole" | "none";

export const COLUMNS = {
  /** r - base. Keeping r itself would lose its small changes. */
  s: "wide",
  /** The energy that the errors are measured from. */
  energy0: "wide",
  /** sqrt(C0), rounded to float32. */
  base: "float",
  /** What errors of the energy are relative to: the highest kinetic energy so far, or the floor that it starts from. */
  energyScale: "float",
  weight: "float",
  /** Whole steps done. A particle that stops keeps its state from before the step that stopped it. */
  step: "whole",
  status: "whole",
  /** Poincare crossings still to be saved. */
  crossings: "whole",
  /** Steps of an implicit method that did not converge. */
  unconverged: "none",
} as const satisfies Record<string, Storage>;

export type ColumnName = keyof typeof COLUMNS;

/** Each column's place in a row, counted from the end of x and v. */
export const COLUMN = indicesOf(COLUMNS);

/** What users see of a status. A particle's `status` in a result is an index into this list. */
export const FATES = ["active", "lost", "failed"] as const;
export type Fate = (typeof FATES)[number];
export const FATE: Readonly<Record<Fate, number>> = indicesOf(FATES);

/** Why a particle stopped. A lost one takes its cause from the wall. */
export const STATUSES = {
  active: { fate: "active", cause: "" },
  /** Its next step meets a wall. */
  lost: { fate: "lost" },
  /** Its next step meets a point where a field is not defined. */
  singular: { fate: "failed", cause: "singular field" },
  overflow: { fate: "failed", cause: "overflow" },
  /** Its next step brings U + C0 too low. With an automatic C0 that only makes C0 rise. */
  lowC0: { fate: "failed", cause: "U + C0 <= 0" },
} as const satisfies Record<string, { fate: Fate; cause?: string }>;

export const STATUS = indicesOf(STATUSES);

/** A coordinate, a velocity or a base beyond this has overflowed: its square no longer fits float32 with room to spare. */
export const LARGEST = 1e15;

const COLUMN_COUNT = Object.keys(COLUMNS).length;

export const rowWidth = (dimension: number): number => 2 * dimension + COLUMN_COUNT;

/** The GPU holds planes of 32-bit words, with one word for each particle in each. */
export interface Planes {
  /** For each entry of a row that the GPU holds, in the order of their planes. The first `low` planes are these. */
  readonly held: readonly { readonly entry: number; readonly storage: Storage }[];
  /** The plane of a wide entry's low part is this much after that of its high part. */
  readonly low: number;
  readonly count: number;
}

/** The planes of rows with these columns. The wide columns come first, and those that the GPU lacks last. */
export function planesFor(dimension: number, columns: Readonly<Record<string, Storage>> = COLUMNS): Planes {
  const storages = [...Array<Storage>(2 * dimension).fill("wide"), ...Object.values(columns)];
  const held = storages.map((storage, entry) => ({ entry, storage })).filter(({ storage }) => storage !== "none");
  const wide = held.filter(({ storage }) => storage === "wide");
  return { held, low: held.length, count: held.length + wide.length };
}

export const planeCount = (dimension: number): number => planesFor(dimension).count;

export function copyRow(from: Float64Array, i: number, to: Float64Array, j: number, width: number): void {
  for (let k = 0; k < width; k++) to[j * width + k] = from[i * width + k];
}

export function pickRows(rows: Float64Array, indices: readonly number[], width: number): Float64Array {
  const picked = new Float64Array(indices.length * width);
  for (const [j, i] of indices.entries()) copyRow(rows, i, picked, j, width);
  return picked;
}
