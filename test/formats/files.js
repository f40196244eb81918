/** Input files for the readers' tests, held in memory. */
import { readFileSync } from "node:fs";
import * as h5wasm from "h5wasm";
import { InputError } from "../../src/base/errors.js";
import { openForReading } from "../../src/formats/hdf5/open.js";

let made = 0;

async function library() {
  const module = await h5wasm.ready;
  module.activate_throwing_error_handler();
  return module;
}

export function inputFile(contents, name = "input") {
  const bytes = typeof contents === "string" ? new TextEncoder().encode(contents) : contents;
  return {
    name,
    size: bytes.length,
    read: (offset, length) => bytes.subarray(offset, offset + length),
    async openHdf5() {
      const path = `/read-${made++}`;
      (await library()).FS.writeFile(path, bytes);
      return openForReading(h5wasm, path);
    },
  };
}

export const fixtureBytes = (name) => readFileSync(new URL(`../fixtures/input/${name}`, import.meta.url));
export const fixture = (name) => inputFile(fixtureBytes(name), name);

/** An HDF5 file from a tree: an array is a dataset, with any `shape` and `attributes`, an object is a group, and a key "@name" is an attribute. */
export async function hdf5File(tree) {
  const fill = (group, members) => {
    for (const [name, data] of Object.entries(members)) {
      if (data === undefined) continue;
      if (name.startsWith("@"))
        group.create_attribute(name.slice(1), data, null, typeof data === "string" ? "S" : "<d");
      else if (data.length === undefined) fill(group.create_group(name), data);
      else
        fill(group.create_dataset({ name, data: Float64Array.from(data), shape: data.shape }), data.attributes ?? {});
    }
  };
  const { FS } = await library();
  const path = `/written-${made++}`;
  const file = new h5wasm.File(path, "w");
  fill(file, tree);
  file.close();
  return inputFile(FS.readFile(path));
}

/** The message of the InputError that `read` throws. Any other outcome fails the test. */
export async function refusal(read) {
  try {
    await read();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error("The input was accepted.");
}
