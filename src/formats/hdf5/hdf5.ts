/** Read access to HDF5, with the library's failures turned into input errors. */
import type * as h5wasm from "h5wasm";
import { InputError, messageOf, RunError } from "../../base/errors.js";
import { product } from "../arrays.js";
import type { InputFile } from "../input.js";
import { quote } from "../text/cells.js";
import { hasSignature } from "../text/text.js";

/** The filters up to this number are HDF5's own. The others are plugins. */
const LAST_BUILT_IN_FILTER = 6;
/** Deflate shrinks nothing by more than this. */
const BEST_COMPRESSION = 1032;
/** HDF5's classes of data types. */
const INTEGER = 0;
const FLOAT = 1;
const ENUMERATION = 8;

/** The signature is at the start, or after a block of 512, 1024, ... bytes such as MATLAB writes. */
export function isHdf5(file: InputFile): boolean {
  for (let at = 0; at < file.size; at = Math.max(512, 2 * at)) {
    if (hasSignature(file.read(at, 8), "\x89HDF\r\n\x1a\n")) return true;
  }
  return false;
}

function unreadable(place: string, error: unknown): InputError {
  // The library's trace ends with the cause.
  const message = messageOf(error);
  const cause = [...message.matchAll(/\(\): (.*)/g)].at(-1)?.[1] ?? message;
  const cure = "Check that the file is whole, and that the program that writes it has closed it.";
  return new InputError(place, `HDF5 cannot read it: ${quote(cause)}.`, cure);
}

/** A group or a dataset. */
export class Hdf5Node {
  constructor(
    private readonly file: InputFile,
    private readonly entity: h5wasm.Group | h5wasm.Dataset,
  ) {}

  get path(): string {
    return this.entity.path;
  }

  get place(): string {
    return this.path === "/" ? this.file.name : `${this.file.name}, ${this.path}`;
  }

  /** The names of a group's members. A dataset has none. */
  keys(): string[] {
    const { entity } = this;
    return "keys" in entity ? this.attempt(() => entity.keys()) : [];
  }

  /** The group or dataset at a path below this one, if there is one. */
  child(path: string): Hdf5Node | undefined {
    const [name, ...rest] = path.split("/").filter((part) => part !== "");
    if (name === undefined) return this;
    return this.keys().includes(name) ? this.member(name)?.child(rest.join("/")) : undefined;
  }

  /** The group or dataset under one of `keys`. A link to nothing, or to another file, is neither. */
  member(name: string): Hdf5Node | undefined {
    const { entity } = this;
    const found = "keys" in entity ? this.attempt(() => entity.get(name)) : null;
    return found && ("keys" in found || "slice" in found) ? new Hdf5Node(this.file, found) : undefined;
  }

  text(attribute: string): string | undefined {
    const [value] = this.attribute(attribute);
    return typeof value === "string" ? value.trim() : undefined;
  }

  /** An attribute's numbers; none if it is absent. */
  numbers(attribute: string): number[] {
    return this.attribute(attribute).map(Number);
  }

  /** The shape of a dataset of real numbers, and undefined for anything else. */
  get shape(): readonly number[] | undefined {
    const { entity } = this;
    if ("keys" in entity) return undefined;
    const { type, shape } = this.attempt(() => entity.metadata);
    return [INTEGER, FLOAT, ENUMERATION].includes(type) ? (shape ?? undefined) : undefined;
  }

  /** The name of each of a dataset's dimensions, from its attached scale (as in NetCDF-4) or its label. */
  labels(): (string | undefined)[] {
    const { entity } = this;
    if ("keys" in entity) return [];
    return this.attempt(() =>
      entity.get_dimension_labels().map((label, k) => entity.get_attached_scales(k)[0] ?? (label || undefined)),
    );
  }

  /** Refuses a dataset that cannot be decoded, or that is larger than its file could hold. */
  checkStorage(): void {
    const { entity, file } = this;
    if ("keys" in entity) return;
    const { filters, metadata } = this.attempt(() => ({ filters: entity.filters, metadata: entity.metadata }));
    const plugin = filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
    if (plugin) {
      const problem = `The dataset is compressed with the plugin ${quote(plugin.name || `${plugin.id}`)}.`;
      throw new InputError(this.place, problem, "Save it with gzip or no compression, as h5repack -f GZIP=4 does.");
    }
    const count = product(metadata.shape ?? []);
    if (count * metadata.size > file.size * (filters.length > 0 ? BEST_COMPRESSION : 1)) {
      const problem = `The dataset claims ${count} values, which a file of ${file.size} bytes cannot hold.`;
      throw new InputError(this.place, problem, "Write all of its values, into this file.");
    }
  }

  /** `count` entries along a dataset's first dimension from `first` on, last index fastest. */
  read(first: number, count: number): Float64Array {
    const { entity } = this;
    const data = "keys" in entity ? null : this.attempt(() => entity.slice([[first, first + count]]));
    if (data instanceof Float64Array) return data;
    if (data instanceof BigInt64Array || data instanceof BigUint64Array) return Float64Array.from(data, Number);
    if (ArrayBuffer.isView(data)) return new Float64Array(data);
    throw new InputError(this.place, "This is not an array of numbers.", "Save it as a dataset of float64.");
  }

  private attribute(name: string): unknown[] {
    return this.attempt(() => [this.entity.attrs[name]?.json_value ?? []].flat());
  }

  private attempt<T>(call: () => T): T {
    try {
      return call();
    } catch (error) {
      throw unreadable(this.place, error);
    }
  }
}

export async function openHdf5(file: InputFile): Promise<{ root: Hdf5Node; close(): void }> {
  const opened = await file.openHdf5().catch((error: unknown) => {
    throw error instanceof InputError || error instanceof RunError ? error : unreadable(file.name, error);
  });
  if (opened.file_id < 0) throw unreadable(file.name, "the file does not open");
  let open = true;
  const close = (): void => {
    if (open) opened.close();
    open = false;
  };
  return { root: new Hdf5Node(file, opened), close };
}
