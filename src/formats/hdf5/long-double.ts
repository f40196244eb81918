/** C's long double, which openPMD allows wherever it asks for a float, and which h5wasm does not decode. */
import type { InputFile } from "../input.js";

const PIECE_BYTES = 1 << 20;
const EXPONENT_BIAS = 16383;
const EXPONENT_OF_INFINITY = 0x7fff;

export interface LongDouble {
  /** How HDF5 describes it: bit offset, precision, the place and size of exponent and mantissa, and the bias. */
  readonly description: readonly number[];
  /** The offset of the two bytes that hold the sign and the exponent. */
  readonly exponentAt: number;
  /** The number from 1 to 2 that the power of two multiplies. */
  significand(bytes: DataView, at: number): number;
}

/** x86 has 80 bits, the leading 1 among them. The bytes that pad them may hold anything. */
const X87: LongDouble = {
  description: [0, 0, 80, 0, 64, 15, 0, 64, 0xff, 0x3f, 0, 0],
  exponentAt: 8,
  significand: (bytes, at) => Number(bytes.getBigUint64(at, true)) / 2 ** 63,
};

/** IEEE's binary128, as on ARM. */
const QUADRUPLE: LongDouble = {
  description: [0, 0, 128, 0, 112, 15, 0, 112, 0xff, 0x3f, 0, 0],
  exponentAt: 14,
  significand(bytes, at) {
    const fraction = (bytes.getBigUint64(at + 6, true) << 48n) | bytes.getBigUint64(at, true);
    return Number((1n << 112n) | fraction) / 2 ** 112;
  },
};

function holds(piece: Uint8Array, { description }: LongDouble): boolean {
  const precision = description[2];
  for (let at = piece.indexOf(precision); at >= 0; at = piece.indexOf(precision, at + 1)) {
    if (description.every((byte, k) => piece[at - 2 + k] === byte)) return true;
  }
  return false;
}

const found = new WeakMap<InputFile, LongDouble | undefined>();

/**
 * The long double of the machine that wrote a file. h5wasm tells only its size, which the two kinds share, and the
 * bytes of a value can fit both. So the file is searched for the type's description, which is usually near the start.
 */
export function longDoubleOf(file: InputFile): LongDouble | undefined {
  if (found.has(file)) return found.get(file);
  let kinds: LongDouble[] = [];
  for (let at = 0; at < file.size && kinds.length === 0; at += PIECE_BYTES) {
    const piece = file.read(at, PIECE_BYTES + X87.description.length);
    kinds = [X87, QUADRUPLE].filter((kind) => holds(piece, kind));
  }
  found.set(file, kinds.length === 1 ? kinds[0] : undefined);
  return found.get(file);
}

/** Rounds little-endian values of `size` bytes each to float64. */
export function decodeLongDoubles(raw: Uint8Array, size: number, kind: LongDouble): Float64Array {
  const bytes = new DataView(raw.buffer, raw.byteOffset, raw.length);
  return Float64Array.from({ length: raw.length / size }, (_, index) => {
    const at = index * size;
    const signAndExponent = bytes.getUint16(at + kind.exponentAt, true);
    const sign = signAndExponent >> 15 ? -1 : 1;
    const exponent = signAndExponent & EXPONENT_OF_INFINITY;
    const significand = kind.significand(bytes, at);
    if (exponent === EXPONENT_OF_INFINITY && significand !== 1) return Number.NaN;
    return sign * significand * 2 ** (exponent - EXPONENT_BIAS);
  });
}
