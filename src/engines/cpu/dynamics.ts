import { COLUMN, LARGEST, rowWidth, STATUS } from "../rows.js";

/** The most rows that are worked on at once. Their scratch arrays stay in the cache. */
export const BLOCK = 128;

/** A system's equations in float64, on at most `BLOCK` rows from the start of `rows`. Nothing here allocates. */
export interface Dynamics {
  /** Sets the length of the coming steps, and that of the step before them. */
  setStep(h: number, previous: number): void;
  /** One step in place. A row that meets trouble gets a status, and its other values mean nothing. */
  step(rows: Float64Array, count: number): void;
  /** What follows a step: folds, relaxation and walls. */
  confine(rows: Float64Array, count: number): void;
  /** Pays each row the rotation that it is owed for a last step of `lengths[i]`. */
  close(rows: Float64Array, count: number, lengths: Float64Array): void;
  /** For each row: the kinetic energy, the whole quadratic part of the energy, the potential, and the gyrofrequency. */
  measure(rows: Float64Array, count: number, out: Float64Array): void;
  /** Turns x and v from the engines' coordinates to physical ones, or back. */
  toPhysical(rows: Float64Array, count: number): void;
  fromPhysical(rows: Float64Array, count: number): void;
}

/** The first trouble of a step is the one that is kept. */
export function flag(rows: Float64Array, statusAt: number, status: number): void {
  if (rows[statusAt] === STATUS.active) rows[statusAt] = status;
}

export function flagOverflow(rows: Float64Array, count: number, dimension: number): void {
  const width = rowWidth(dimension);
  for (let i = 0, at = 0; i < count; i++, at += width) {
    let size = 0;
    for (let k = at; k < at + 2 * dimension; k += 2) size += Math.abs(rows[k]) + Math.abs(rows[k + 1]);
    if (!(size < LARGEST)) flag(rows, at + 2 * dimension + COLUMN.status, STATUS.overflow);
  }
}

/** Calls `visit` with each block of `rows`, its number of rows, and the index of its first. */
export function eachBlock(
  rows: Float64Array,
  width: number,
  visit: (block: Float64Array, count: number, first: number) => void,
): void {
  const total = rows.length / width;
  for (let first = 0; first < total; first += BLOCK) {
    const count = Math.min(BLOCK, total - first);
    visit(rows.subarray(first * width, (first + count) * width), count, first);
  }
}
