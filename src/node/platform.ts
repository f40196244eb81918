import type { Platform } from "../library/platform.js";
import { openDevice } from "./adapters.js";
import { openHdf5Bytes, openPath } from "./files.js";
import { createThreads } from "./threads.js";

const ADVICE =
  process.platform === "linux"
    ? "For a GPU, install its Vulkan driver. With none, install llvmpipe (on Debian or Ubuntu: apt install libegl1 libgles2 libegl-mesa0 libgl1-mesa-dri), or Chrome for its SwiftShader."
    : "Update the GPU's driver, or install Chrome for its SwiftShader.";

/** `localRank` tells the processes of one machine apart. */
export function nodePlatform(localRank = 0): Platform {
  return {
    advice: `${ADVICE} "gyrosav doctor" shows what is found.`,
    openDevice: (choice) => openDevice(choice, localRank),
    threads: (model) => createThreads(model),
    openPath,
    openHdf5: openHdf5Bytes,
  };
}
