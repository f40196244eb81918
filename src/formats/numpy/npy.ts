/** NumPy's .npy format, versions 1 to 3. */
import { InputError } from "../../base/errors.js";
import { once, product, type StoredArray, stridesOf } from "../arrays.js";
import { type InputFile, viewOf } from "../input.js";
import { quote } from "../text/cells.js";
import { hasSignature } from "../text/text.js";

/** A file, or a member of an archive. */
type Bytes = Pick<InputFile, "name" | "size" | "read">;

const HEADER_BYTES = 1 << 16;
const PIECE_VALUES = 1 << 17;

const READERS: Readonly<Record<string, (view: DataView, at: number, little: boolean) => number>> = {
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
};

export function isNpy(file: Bytes): boolean {
  return hasSignature(file.read(0, 6), "\x93NUMPY");
}

function damaged(file: Bytes, problem: string): InputError {
  return new InputError(file.name, problem, "Copy the file again, or save one array to it with numpy.save.");
}

/** The header, which is a Python dictionary, and where the data starts. */
function readHeader(file: Bytes): { header: string; start: number } {
  const head = file.read(0, 12);
  if (head.length < 12) throw damaged(file, "The file ends inside its header.");
  const version = head[6];
  if (version < 1 || version > 3) throw damaged(file, `The file has .npy version ${version}; 1 to 3 are known.`);
  const from = version === 1 ? 10 : 12;
  const length = version === 1 ? viewOf(head).getUint16(8, true) : viewOf(head).getUint32(8, true);
  if (length > HEADER_BYTES || from + length > file.size) {
    throw damaged(file, `The header claims to be ${length} bytes long, in a file of ${file.size}.`);
  }
  return { header: new TextDecoder().decode(file.read(from, length)), start: from + length };
}

/** What the header says, of an array of any type. */
export function describeNpy(file: Bytes): { type: string; shape: number[]; strides: number[]; start: number } {
  const { header, start } = readHeader(file);
  const entry = (key: string, value: RegExp): string => {
    const found = new RegExp(`['"]${key}['"] *: *${value.source}`).exec(header)?.[1];
    if (found === undefined) throw damaged(file, `The header ${quote(header)} gives no valid ${key}.`);
    return found;
  };
  const type = entry("descr", /['"]?(\[|[^'"]{1,20})/);
  const fortran = entry("fortran_order", /(True|False)/) === "True";
  const shape = (entry("shape", /\(([\d, L]{0,200})\)/).match(/\d+/g) ?? []).map(Number);
  return { type, shape, strides: stridesOf(shape, fortran), start };
}

export function openNpy(file: Bytes): StoredArray {
  const { type, shape, strides, start } = describeNpy(file);
  const code = /^[<>]([fi][48])$/.exec(type)?.[1];
  if (code === undefined) {
    const problem = `The array's type is ${type === "[" ? "a record" : quote(type)}, not a plain real number.`;
    throw new InputError(file.name, problem, "Save an array of float64 or float32.");
  }
  const count = product(shape);
  const width = Number(code[1]);
  if (count * width !== file.size - start) {
    const claim = `An array of shape (${shape.join(", ")}) takes ${count * width} bytes`;
    throw damaged(file, `${claim}, but the file holds ${file.size - start}.`);
  }
  const load = (): Float64Array => {
    const read = READERS[code];
    const little = type[0] === "<";
    const values = new Float64Array(count);
    for (let first = 0; first < count; first += PIECE_VALUES) {
      const length = Math.min(PIECE_VALUES, count - first);
      const view = viewOf(file.read(start + first * width, length * width));
      if (view.byteLength < length * width) throw damaged(file, "The file became shorter while it was read.");
      for (let i = 0; i < length; i++) values[first + i] = read(view, i * width, little);
    }
    return values;
  };
  return { text: "B", place: file.name, shape, strides, offset: 0, load: once(load) };
}
