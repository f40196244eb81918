/**
 * The state of a batch, exactly as an engine holds it. The CPU holds rows. The GPU holds planes of 32-bit words, one
 * word for each particle in each: first a plane for each column of a row, then the low parts of x, v, s and energy0.
 */
import { COLUMN, rowWidth } from "./rows.js";

export type State = { readonly dimension: number; readonly count: number } & (
  | { readonly rows: Float64Array }
  | { readonly planes: Uint32Array }
);

/** The first plane of low parts. The GPU runs no implicit method, so it has no use for the last column. */
export const lowPlanes = (dimension: number): number => 2 * dimension + COLUMN.unconverged;
export const planeCount = (dimension: number): number => lowPlanes(dimension) + 2 * dimension + COLUMN.base;

export function stateOf(rows: Float64Array, dimension: number): State {
  return { dimension, count: rows.length / rowWidth(dimension), rows };
}

/** Particles are converted this many at a time, so that their rows stay in the cache. */
const TILE = 512;

function eachColumn({ dimension, count }: State, visit: (column: number, from: number, to: number) => void): void {
  for (let from = 0; from < count; from += TILE) {
    for (let column = 0; column < lowPlanes(dimension); column++) visit(column, from, Math.min(from + TILE, count));
  }
}

export function planesOf(state: State): Uint32Array {
  if ("planes" in state) return state.planes;
  const { dimension, count, rows } = state;
  const width = rowWidth(dimension);
  const planes = new Uint32Array(planeCount(dimension) * count);
  const floats = new Float32Array(planes.buffer);
  eachColumn(state, (column, from, to) => {
    const [high, low] = [column * count, (lowPlanes(dimension) + column) * count];
    if (column >= 2 * dimension + COLUMN.step)
      for (let i = from; i < to; i++) planes[high + i] = rows[i * width + column];
    else for (let i = from; i < to; i++) floats[high + i] = rows[i * width + column];
    if (column >= 2 * dimension + COLUMN.base) return;
    for (let i = from; i < to; i++) floats[low + i] = rows[i * width + column] - floats[high + i];
  });
  return planes;
}

/** The rows of a state. They are the state's own if it has rows. */
export function rowsOf(state: State): Float64Array {
  if ("rows" in state) return state.rows;
  const { dimension, count, planes } = state;
  const width = rowWidth(dimension);
  const rows = new Float64Array(width * count);
  const floats = new Float32Array(planes.buffer, planes.byteOffset, planes.length);
  eachColumn(state, (column, from, to) => {
    const [high, low] = [column * count, (lowPlanes(dimension) + column) * count];
    if (column >= 2 * dimension + COLUMN.step)
      for (let i = from; i < to; i++) rows[i * width + column] = planes[high + i];
    else if (column >= 2 * dimension + COLUMN.base)
      for (let i = from; i < to; i++) rows[i * width + column] = floats[high + i];
    else for (let i = from; i < to; i++) rows[i * width + column] = floats[high + i] + floats[low + i];
  });
  return rows;
}

/** A copy of some of a state's particles, to the last bit, and with no Poincare crossings left to save if `unwatched`. */
export function subState(state: State, indices: readonly number[], unwatched = false): State {
  const { dimension } = state;
  const count = indices.length;
  const crossings = unwatched ? 2 * dimension + COLUMN.crossings : -1;
  if ("rows" in state) {
    const width = rowWidth(dimension);
    const value = (k: number): number =>
      k % width === crossings ? 0 : state.rows[indices[Math.floor(k / width)] * width + (k % width)];
    return { dimension, count, rows: new Float64Array(count * width).map((_, k) => value(k)) };
  }
  const word = (plane: number, j: number): number =>
    plane === crossings ? 0 : state.planes[plane * state.count + indices[j]];
  const planes = new Uint32Array(planeCount(dimension) * count).map((_, k) => word(Math.floor(k / count), k % count));
  return { dimension, count, planes };
}
