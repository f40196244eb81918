/** Writing that survives a crash, and disk faults as messages. */
import { closeSync, fsyncSync, openSync, renameSync, statfsSync, writeFileSync } from "node:fs";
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
  renameSync(partial, path);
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
