/** Finds SwiftShader, the software Vulkan driver that comes with Chrome and with this project's development packages. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "./package-root.js";

const MANIFEST = "vk_swiftshader_icd.json";
const RTLD_NOW = 2;
const RTLD_NODELETE = 0x1000;

function chromeFolders(): string[] {
  if (process.platform !== "win32")
    return ["/opt/google/chrome", "/usr/lib/chromium", "/usr/lib64/chromium-browser", "/opt/microsoft/msedge"];
  const { ProgramFiles = "", "ProgramFiles(x86)": older = "" } = process.env;
  const homes = [
    join(ProgramFiles, "Google", "Chrome", "Application"),
    join(older, "Microsoft", "Edge", "Application"),
  ];
  return homes.filter(existsSync).flatMap((home) => readdirSync(home).map((version) => join(home, version)));
}

/** Loads the Vulkan loader that lies beside the driver, since Dawn looks for one only where the system keeps its own. */
function preloadLoader(folder: string): void {
  try {
    process.dlopen({ exports: {} }, join(folder, "libvulkan.so.1"), RTLD_NOW | RTLD_NODELETE);
  } catch {
    // It is no Node addon, so this always throws; but it stays loaded.
  }
}

/** The path of SwiftShader's manifest, with all made ready to load it. */
export function prepareSwiftShader(): string | undefined {
  // Dawn's binary for macOS has no Vulkan.
  if (process.platform === "darwin") return undefined;
  const named = process.env.VK_ICD_FILENAMES;
  const folders = [
    ...(named?.endsWith(MANIFEST) ? [join(named, "..")] : []),
    packagePath("node_modules", ".cache", "gyrosav", "swiftshader"),
    ...chromeFolders(),
  ];
  const folder = folders.find((candidate) => existsSync(join(candidate, MANIFEST)));
  if (folder && process.platform === "linux") preloadLoader(folder);
  return folder && join(folder, MANIFEST);
}
