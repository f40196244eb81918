import type { Hdf5File } from "./hdf5/open.js";

/** An input file, wherever it lives. Readers take it in pieces, so that a large one is never held twice. */
export interface InputFile {
  /** The name to use in messages. */
  readonly name: string;
  readonly size: number;
  /** Up to `length` bytes from `offset`; fewer at the end of the file. */
  read(offset: number, length: number): Uint8Array;
  /**
   * Opens it as HDF5, loading the library on first use. The caller closes it. The library's
   * `activate_throwing_error_handler` must have been called: without it, a damaged dataset reads as arbitrary numbers.
   */
  openHdf5(): Promise<Hdf5File>;
}

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
