/** openPMD in the containers that are not read. They are told apart so that a refusal can name the cause. */
import { InputError } from "../../base/errors.js";
import type { InputFile } from "../input.js";

const CONVERT = 'Write it with the HDF5 backend, or convert it: "openpmd-pipe --infile IN --outfile OUT.h5".';

/** ADIOS2 writes a folder, such as data.bp5, and most of the files in it have no signature. */
export const isAdiosPath = (path: string): boolean => /\.bp[345]?(?:[\\/](?:m?md\.\w+|data\.\d+)?)?$/i.test(path);

export function adiosRefusal(place: string): InputError {
  return new InputError(place, "This is ADIOS2 data, and openPMD is read only from HDF5.", CONVERT);
}

export function seriesRefusal(place: string): InputError {
  return new InputError(place, "This stands for a series of files.", "Name the .h5 file of one iteration.");
}

/** Refuses a file that is ADIOS2, JSON or openPMD's TOML, or that only names a series for ParaView. */
export function refuseOtherBackends(file: InputFile): void {
  const head = new TextDecoder().decode(file.read(0, 1024));
  if (/\.pmd$/.test(file.name) && /^\S+\s*$/.test(head)) throw seriesRefusal(file.name);
  const isBinary = head.includes("\0") || head.includes("\ufffd");
  if (head.startsWith("ADIOS-BP") || (isBinary && isAdiosPath(file.name))) throw adiosRefusal(file.name);
  const isJson = /^\s*(?:\[\s*)?\{\s*"[^"]*"\s*:/.test(head);
  const isToml = /^\[(?:attributes|platform_byte_widths|__openPMD_internal)[.\]]/m.test(head);
  if (!isJson && !isToml) return;
  const isOpenPmd = isToml || /"(?:attributes|platform_byte_widths|__openPMD_internal)"/.test(head);
  if (!isOpenPmd) throw new InputError(file.name, "The file is JSON, which is not read.", "Save it as a CSV table.");
  throw new InputError(
    file.name,
    `This is openPMD in ${isJson ? "JSON" : "TOML"}, and it is read only from HDF5.`,
    CONVERT,
  );
}
