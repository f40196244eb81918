import { InputError } from "../base/errors.js";
import type { OpenInput } from "../study/study.js";
import type { InputOptions } from "./options.js";
import type { Platform } from "./platform.js";

async function sha256Of(bytes: Uint8Array): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes as Uint8Array<ArrayBuffer>));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Looks for a file among the caller's, and then on the file system. */
export function inputOpener(platform: Platform, { files = {}, directory }: InputOptions): OpenInput {
  return async (name, place) => {
    if (!Object.hasOwn(files, name)) {
      if (platform.openPath) return platform.openPath(name, directory, place);
      throw new InputError(place, `The file "${name}" has not been given.`, "Give it along with the scenario.");
    }
    const given = files[name];
    const bytes = typeof given === "string" ? new TextEncoder().encode(given) : given;
    const read = (offset: number, length: number): Uint8Array => bytes.subarray(offset, offset + length);
    return {
      file: { name, size: bytes.length, read, openHdf5: () => platform.openHdf5(bytes) },
      sha256: await sha256Of(bytes),
    };
  };
}
