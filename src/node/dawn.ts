/** Loads Dawn, the WebGPU library that comes as a binary, and says why a machine cannot. */
import { messageOf } from "../base/errors.js";

export type Dawn = typeof import("webgpu");

/** What the binaries of the package webgpu 0.6 ask of the system. */
export const DAWN_NEEDS = { glibc: "2.34", glibcxx: "3.4.30", macOS: "26" } as const;

const CONTAINER = "in a container of Debian 12, Ubuntu 22.04 or later (with Apptainer, add --nv or --rocm for the GPU)";
const CHROME = 'Or use "gyrosav app", which runs on the WebGPU of Chrome.';

function cureOnLinux(fault: string): string {
  const { glibc, glibcxx } = DAWN_NEEDS;
  if (/GLIBCXX_|CXXABI_/.test(fault) && !fault.includes("GLIBC_")) {
    return (
      `It needs the libstdc++ of GCC 12 or later (GLIBCXX_${glibcxx}), and glibc ${glibc}. Load a newer GCC module, ` +
      `or put the folder of a newer libstdc++.so.6 in LD_LIBRARY_PATH, or run gyrosav ${CONTAINER}.`
    );
  }
  return `It needs glibc ${glibc} or later, which no module or driver can supply. Run gyrosav ${CONTAINER}.`;
}

function cureFor(fault: string, system: NodeJS.Platform): string {
  if (/Cannot find (module|package)/.test(fault))
    return "It has binaries for Linux, macOS and Windows, on x86-64 and Arm64. On those, install gyrosav again.";
  if (system === "darwin") return `It is built for macOS ${DAWN_NEEDS.macOS} or later, so update macOS. ${CHROME}`;
  if (system === "win32") return `It needs the latest Microsoft Visual C++ Redistributable, so install that. ${CHROME}`;
  return cureOnLinux(fault);
}

/** The system's own words for why Dawn did not load, and the way forward. */
export function explainLoadFault(error: unknown, system: NodeJS.Platform): string {
  const fault = messageOf(error)
    .split(/\r?\n/)
    .slice(0, 2)
    .join(" ")
    .replace(/ Require stack:$/, "")
    .trim();
  return `The WebGPU library Dawn could not be loaded: ${fault.replace(/\.$/, "")}. ${cureFor(fault, system)}`;
}

let loading: Promise<Dawn | undefined> | undefined;
let loadFault: string | undefined;

/** Undefined if it cannot be loaded, and then `dawnFault` says why. */
export function loadDawn(): Promise<Dawn | undefined> {
  loading ??= import("webgpu").catch((error) => {
    loadFault = explainLoadFault(error, process.platform);
    return undefined;
  });
  return loading;
}

export const dawnFault = (): string | undefined => loadFault;
