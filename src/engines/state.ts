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
const TILE = 1024;

/** Room for `count` particles, as the given backend holds them. */
export function emptyState(backend: "gpu" | "cpu", dimension: number, count: number): State {
  if (backend === "cpu") return { dimension, count, rows: new Float64Array(rowWidth(dimension) * count) };
  return { dimension, count, planes: new Uint32Array(planeCount(dimension) * count) };
}

const floatsOf = (planes: Uint32Array): Float32Array =>
  new Float32Array(planes.buffer, planes.byteOffset, planes.length);

/** Puts rows into a state, from its particle `first` on. */
function writeRows(state: State, first: number, rows: Float64Array): void {
  const { dimension, count } = state;
  const width = rowWidth(dimension);
  if ("rows" in state) {
    state.rows.set(rows, first * width);
    return;
  }
  const [{ planes }, floats, toLow] = [state, floatsOf(state.planes), lowPlanes(dimension) * count];
  const [narrow, whole, end] = [2 * dimension + COLUMN.base, 2 * dimension + COLUMN.step, rows.length];
  for (let column = 0; column < lowPlanes(dimension); column++) {
    let to = column * count + first;
    if (column >= whole) for (let at = column; at < end; at += width) planes[to++] = rows[at];
    else if (column >= narrow) for (let at = column; at < end; at += width) floats[to++] = rows[at];
    else {
      for (let at = column; at < end; at += width, to++) {
        floats[to] = rows[at];
        floats[to + toLow] = rows[at] - Math.fround(rows[at]);
      }
    }
  }
}

/** Fills `rows` from planes, from their particle `first` on. */
function readRows(
  { dimension, count, planes }: State & { planes: Uint32Array },
  first: number,
  rows: Float64Array,
): void {
  const [width, floats, toLow] = [rowWidth(dimension), floatsOf(planes), lowPlanes(dimension) * count];
  const [narrow, whole, end] = [2 * dimension + COLUMN.base, 2 * dimension + COLUMN.step, rows.length];
  for (let column = 0; column < lowPlanes(dimension); column++) {
    let from = column * count + first;
    if (column >= whole) for (let at = column; at < end; at += width) rows[at] = planes[from++];
    else if (column >= narrow) for (let at = column; at < end; at += width) rows[at] = floats[from++];
    else for (let at = column; at < end; at += width, from++) rows[at] = floats[from] + floats[from + toLow];
  }
}

/** Fills a state with the rows that `make` gives for each stretch of its particles. */
export function fillState(state: State, make: (first: number, count: number) => Float64Array): State {
  for (let first = 0; first < state.count; first += TILE)
    writeRows(state, first, make(first, Math.min(TILE, state.count - first)));
  return state;
}

/** Shows `visit` the rows of each stretch of a state's particles. They last only until it returns. */
export function eachTile(state: State, visit: (rows: Float64Array, first: number) => void): void {
  if ("rows" in state) {
    visit(state.rows, 0);
    return;
  }
  const width = rowWidth(state.dimension);
  const tile = new Float64Array(width * Math.min(TILE, state.count));
  for (let first = 0; first < state.count; first += TILE) {
    const rows = tile.subarray(0, width * (state.count - first));
    readRows(state, first, rows);
    visit(rows, first);
  }
}

export function planesOf(state: State): Uint32Array {
  if ("planes" in state) return state.planes;
  const converted = emptyState("gpu", state.dimension, state.count);
  writeRows(converted, 0, state.rows);
  return planesOf(converted);
}

/** The rows of a state. They are the state's own if it has rows. */
export function rowsOf(state: State): Float64Array {
  if ("rows" in state) return state.rows;
  const rows = new Float64Array(rowWidth(state.dimension) * state.count);
  readRows(state, 0, rows);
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
