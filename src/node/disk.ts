/** Writing that survives a crash, and disk faults as messages. */
import { closeSync, fsyncSync, openSync, renameSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { InputError, messageOf, RunError } from "../base/errors.js";
import { short } from "../base/numbers.js";
import { codeOf } from "./files.js";

export function flush(path: string): void {
  const descriptor = openSync(path, "r+");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** Windows refuses to move a file while a virus scanner, an indexer or a viewer has it open. These are its codes for that. */
const REFUSALS = ["EBUSY", "EPERM", "EACCES"];
/** The pauses between tries, which come to 2.5 s. */
const PAUSES_MS = [10, 20, 40, 80, 160, 320, 640, 1280];

/** Renames, and tries again for a while if that is refused. */
export function rename(from: string, to: string): void {
  for (const pause of PAUSES_MS) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (!REFUSALS.includes(codeOf(error) ?? "")) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
  renameSync(from, to);
}

/** Deletes a file or folder that nothing needs any more. One that cannot be deleted is no reason to stop a run. */
export function discard(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {
    // The next run in the folder tries again.
  }
}

/** The file is either as it was or as given, whenever the process dies; and if `durable`, whenever the machine does. */
export function replaceFile(path: string, pieces: readonly (Uint8Array | string)[], durable = false): void {
  const partial = `${path}.partial`;
  const descriptor = openSync(partial, "w");
  try {
    for (const piece of pieces) writeFileSync(descriptor, piece);
    if (durable) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
  rename(partial, path);
}

export function requireSpace(folder: string, bytes: number): void {
  const { bavail, bsize, blocks } = statfsSync(folder);
  const freeBytes = bavail * bsize;
  // Some file systems report no size at all.
  if (blocks === 0 || freeBytes >= bytes) return;
  const needed = short(bytes / 1e6);
  const free = short(freeBytes / 1e6);
  throw new RunError(
    `The disk is too full: ${folder} needs about ${needed} MB, and ${free} MB are free. Free some space, or write elsewhere.`,
  );
}

/** An error of the file system or of HDF5 as one that says what to do. Any other is left as it is. */
export function diskFault(error: unknown, folder: string, cure: string): unknown {
  if (error instanceof InputError || error instanceof RunError || !(error instanceof Error)) return error;
  const code = codeOf(error) ?? "";
  const text = messageOf(error);
  if (["ENOSPC", "EDQUOT", "EFBIG"].includes(code) || /no space left|quota exceeded|file too large/i.test(text)) {
    return new RunError(
      `The disk is full, or a limit on files is reached, at ${folder}. Earlier results are whole. Free some space${cure}.`,
    );
  }
  if (!("syscall" in error) && !text.includes("HDF5")) return error;
  return new RunError(
    `Writing to ${folder} failed: ${text.split("\n")[0]}. Earlier results are whole. Check the folder and its disk${cure}.`,
  );
}
