import type * as h5wasm from "h5wasm";

/** An open file, with the library that opened it: only that gives the bytes of a type that h5wasm cannot decode. */
export type Hdf5File = h5wasm.File & { readonly library: typeof h5wasm.Module };

export function openForReading(h5: typeof h5wasm, path: string): Hdf5File {
  return Object.assign(new h5.File(path, "r"), { library: h5.Module });
}
