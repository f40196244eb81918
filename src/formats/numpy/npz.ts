/** NumPy's .npz format: a zip archive of .npy files, each named after its array. */
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { once, product, type StoredArray, squeezed } from "../arrays.js";
import type { InputFile } from "../input.js";
import { quote } from "../text/cells.js";
import { describeNpy, isNpy, openNpy } from "./npy.js";
import { firstMemberName, openZip, type ZipMember } from "./zip.js";

/** One array may hold three coordinates, B and the potential at every node. */
const MOST_VALUES = 7 * LIMITS.gridNodes;
/** A single number with such a name stays among the arrays, so that it is refused and not left out. */
const COMPONENT = /^b_?(?:[xyzrt]|phi|theta)$/i;

export const isNpz = (file: InputFile): boolean => firstMemberName(file)?.endsWith(".npy") ?? false;

/** Only the header is unpacked until the values are wanted. */
function openMember(member: ZipMember, text: string, place: string): StoredArray {
  const { size } = member;
  const head = { name: place, size, read: (at: number, length: number) => member.read(at + length).subarray(at) };
  if (!isNpy(head)) throw new InputError(place, "This is not a NumPy array.", "Save the file with numpy.savez.");
  const { shape, strides } = describeNpy(head);
  const load = (): Float64Array => {
    if (product(shape) > MOST_VALUES) {
      const problem = `The array has ${product(shape)} values, and a grid is limited to ${LIMITS.gridNodes} nodes.`;
      throw new InputError(place, problem, "Use a coarser or a smaller grid.");
    }
    // Opening it refuses a size that is not its shape's, and so comes before it is unpacked.
    openNpy(head);
    const bytes = member.read(size);
    return openNpy({ ...head, read: (at, length) => bytes.subarray(at, at + length) }).load();
  };
  return squeezed({ text, place, shape, strides, offset: 0, load: once(load) });
}

export async function listNpz(file: InputFile, notes: string[]): Promise<StoredArray[]> {
  const arrays: StoredArray[] = [];
  const others: string[] = [];
  for (const member of await openZip(file)) {
    const text = member.name.replace(/\.npy$/, "");
    const array = text === member.name ? undefined : openMember(member, text, `${file.name}, ${quote(text)}`);
    if (array && (array.shape.length > 0 || COMPONENT.test(text))) arrays.push(array);
    else others.push(text);
  }
  if (others.length > 0) notes.push(`These are not arrays, and are not used: ${quote(others.join(", "))}.`);
  return arrays;
}
