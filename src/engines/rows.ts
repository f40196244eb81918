/**
 * A particle on the host is a row of float64: x[d], v[d], then these columns. All are in the model's scaled units,
 * and an oscillator's x and v are its normal coordinates.
 *
 * Rows are kept "open": a splitting method's last half rotation is still owed, and merges into the next step's first.
 * So where a run pauses changes no bit of it.
 */
export const COLUMN = {
  /** r - base. Keeping r itself would lose its small changes. */
  s: 0,
  /** The energy that the errors are measured from. */
  energy0: 1,
  /** sqrt(C0), rounded to float32. */
  base: 2,
  kinetic0: 3,
  weight: 4,
  /** Whole steps done. A particle that stops keeps its state from before the step that stopped it. */
  step: 5,
  status: 6,
  /** Poincare crossings still to be saved. */
  crossings: 7,
  /** Steps of an implicit method that did not converge. */
  unconverged: 8,
} as const;

export const STATUS = {
  active: 0,
  /** Its next step ends beyond a wall. */
  lost: 1,
  /** Its next step meets a point where a field is not defined. */
  singular: 2,
  overflow: 3,
  /** Its next step brings U + C0 too low. With an automatic C0 that only makes C0 rise. */
  shallow: 4,
} as const;

/** A coordinate, a velocity or a base beyond this has overflowed: its square no longer fits float32 with room to spare. */
export const LARGEST = 1e15;

/** An automatic C0 rises before U + C0 falls to this part of it. */
export const C0_FLOOR = 0.75;

/** The factor by which the base then rises. */
export const BASE_GROWTH = 4;

export const rowWidth = (dimension: number): number => 2 * dimension + 9;

export function copyRow(from: Float64Array, i: number, to: Float64Array, j: number, width: number): void {
  for (let k = 0; k < width; k++) to[j * width + k] = from[i * width + k];
}

export function pickRows(rows: Float64Array, indices: readonly number[], width: number): Float64Array {
  const picked = new Float64Array(indices.length * width);
  for (const [j, i] of indices.entries()) copyRow(rows, i, picked, j, width);
  return picked;
}
