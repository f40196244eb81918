import { InputError } from "../base/errors.js";
import type { Column } from "./text/columns.js";

/** An array of numbers in a binary file. Its values are not read until they are wanted. */
export interface StoredArray extends Column {
  readonly shape: readonly number[];
  /** Element [i, j, ...] is at `offset + i * strides[0] + j * strides[1] + ...` in what `load` returns. */
  readonly strides: readonly number[];
  readonly offset: number;
  /** What the file calls each dimension, where it says. */
  readonly labels?: readonly (string | undefined)[];
  /** Where the whole stored array is, for messages. */
  readonly place: string;
  load(): Float64Array;
}

export const product = (sizes: readonly number[]): number => sizes.reduce((a, b) => a * b, 1);

/** The strides of an array whose last index is fastest, as in C, or else whose first is, as in Fortran. */
export function stridesOf(shape: readonly number[], fortran: boolean): number[] {
  return shape.map((_, k) => product(fortran ? shape.slice(0, k) : shape.slice(k + 1)));
}

/** `load`, made to read only once. */
export function once(load: () => Float64Array): () => Float64Array {
  let values: Float64Array | undefined;
  return () => {
    values ??= load();
    return values;
  };
}

/** The array with only the given dimensions, in that order. Each of the others is held at its first index. */
export function transposed(array: StoredArray, order: readonly number[]): StoredArray {
  const { shape, strides, labels } = array;
  const pick = <T>(list: readonly T[]): T[] => order.map((k) => list[k]);
  return { ...array, shape: pick(shape), strides: pick(strides), labels: labels && pick(labels) };
}

/** The array without its dimensions of one element. */
export function squeezed(array: StoredArray): StoredArray {
  const longer = array.shape.flatMap((size, k) => (size === 1 ? [] : k));
  return transposed(array, longer);
}

/** The part of the array at one `index` of one `dimension`. */
export function layer(array: StoredArray, dimension: number, index: number): StoredArray {
  const others = array.shape.flatMap((_, k) => (k === dimension ? [] : k));
  return { ...transposed(array, others), offset: array.offset + index * array.strides[dimension] };
}

/** The array with one dimension running backwards. */
export function flipped(array: StoredArray, dimension: number): StoredArray {
  const stride = array.strides[dimension];
  const offset = array.offset + (array.shape[dimension] - 1) * stride;
  return { ...array, offset, strides: array.strides.with(dimension, -stride) };
}

/** The place of one of the values that `flatten` returns. */
export function placeIn({ shape, place }: StoredArray, index: number): string {
  const indices = stridesOf(shape, true).map((stride, k) => Math.floor(index / stride) % shape[k]);
  return `${place}, element [${indices.join(", ")}]`;
}

/** The values of an array of up to three dimensions, first index fastest. */
export function flatten(array: StoredArray): Float64Array {
  const source = array.load();
  const [ni = 1, nj = 1, nk = 1] = array.shape;
  const [si = 0, sj = 0, sk = 0] = array.strides;
  const values = new Float64Array(ni * nj * nk);
  for (let k = 0, to = 0; k < nk; k++) {
    for (let j = 0; j < nj; j++) {
      for (let i = 0, from = array.offset + j * sj + k * sk; i < ni; i++, from += si) values[to++] = source[from];
    }
  }
  return values;
}

/** As `flatten`, and refuses what is not a finite number. */
export function finiteValues(array: StoredArray): Float64Array {
  const values = flatten(array);
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad < 0) return values;
  const cure = "Give every node a finite value, or crop the grid to where the field is known.";
  throw new InputError(placeIn(array, bad), `${array.text} is ${values[bad]}.`, cure);
}
