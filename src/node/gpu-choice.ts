/**
 * Which of a Linux machine's GPUs a process takes. Dawn cannot tell GPUs of one model apart, and Vulkan does not read
 * CUDA_VISIBLE_DEVICES. Mesa's device-selection layer can pick one by its PCI address, for every vendor's driver.
 */
import { accessSync, constants, existsSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

type Environment = Readonly<Record<string, string | undefined>>;

export interface GpuChoice {
  /** What to set while the driver is asked for an adapter. */
  readonly environment: Record<string, string>;
  /** Why the choice may not be heeded. */
  readonly warning?: string;
}

/** NVIDIA, AMD and Intel. A machine that has GPUs of two of them computes on those of the earlier one. */
const VENDORS = ["0x10de", "0x1002", "0x8086"];
/** The PCI classes of display controllers and of accelerators. */
const GPU_CLASS = /^0x(03|12)/;
const LAYER = "vulkan/implicit_layer.d/VkLayer_MESA_device_select.json";

const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder).sort() : []);

/** The PCI addresses of the machine's GPUs, in the order in which Slurm numbers them. Hidden ones are listed too. */
function gpuAddresses(root: string): string[] {
  const folder = join(root, "sys/bus/pci/devices");
  const read = (address: string, key: string): string => {
    const path = join(folder, address, key);
    return existsSync(path) ? readFileSync(path, "latin1").trim() : "";
  };
  const gpus = namesIn(folder).filter((address) => GPU_CLASS.test(read(address, "class")));
  const byVendor = VENDORS.map((vendor) => gpus.filter((address) => read(address, "vendor") === vendor));
  return byVendor.find((addresses) => addresses.length > 0) ?? [];
}

function mayUse(path: string): boolean {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** How many GPUs this process may open. Under Slurm's ConstrainDevices=yes, those are only its own. */
function usableCount(root: string): number {
  const count = (folder: string, pattern: RegExp): number =>
    namesIn(join(root, folder)).filter((name) => pattern.test(name) && mayUse(join(root, folder, name))).length;
  return count("dev", /^nvidia\d+$/) || count("dev/dri", /^renderD\d+$/);
}

/** Whether Mesa's layer is in one of the folders that Vulkan searches. */
function hasLayer(environment: Environment, root: string): boolean {
  const folders = [
    environment.XDG_CONFIG_HOME ?? join(homedir(), ".config"),
    environment.XDG_CONFIG_DIRS ?? "/etc/xdg",
    "/etc",
    environment.XDG_DATA_HOME ?? join(homedir(), ".local/share"),
    environment.XDG_DATA_DIRS ?? "/usr/local/share:/usr/share",
  ].flatMap((list) => list.split(":"));
  return folders.some((folder) => existsSync(join(root, folder, LAYER)));
}

const numbersIn = (list = ""): number[] => (/^\d+(,\d+)*$/.test(list) ? list.split(",").map(Number) : []);

/** The GPUs that Slurm has given this process, by their numbers on the machine. */
function givenBySlurm(environment: Environment): number[] {
  const ofStep = numbersIn(environment.SLURM_STEP_GPUS ?? environment.SLURM_JOB_GPUS);
  const ofTask = numbersIn(environment.CUDA_VISIBLE_DEVICES ?? environment.ROCR_VISIBLE_DEVICES);
  // Where the other GPUs are hidden, a task's own are numbered afresh from 0, and those numbers are of no use here.
  const isAmongThem = ofTask.length > 0 && ofTask.every((number) => ofStep.includes(number));
  return isAmongThem ? ofTask : ofStep;
}

/** `localRank` tells apart the processes that a launcher started on this machine. `root` is that of its files. */
export function chooseGpu(environment: Environment, localRank: number | undefined, root = "/"): GpuChoice {
  const given = givenBySlurm(environment);
  const userHasChosen = environment.DRI_PRIME || environment.MESA_VK_DEVICE_SELECT;
  if (userHasChosen || (given.length === 0 && localRank === undefined)) return { environment: {} };
  const addresses = gpuAddresses(root);
  const usable = usableCount(root);
  if (addresses.length < 2 || usable < 2) return { environment: {} };

  const allowed = given.length > 0 ? given : [...addresses.keys()];
  const number = allowed[(localRank ?? 0) % allowed.length];
  const risk = "so it may run on one that another process or job is using";
  if (number >= addresses.length) {
    const warning = `Slurm names GPU ${number}, and this machine has only ${addresses.length}, ${risk}. Name one with DRI_PRIME=pci-ADDRESS.`;
    return { environment: {}, warning };
  }
  // Mesa 22 knows neither DRI_PRIME=k nor a closing "!". It and all later ones know these two.
  const selection = {
    DRI_PRIME: `pci-${addresses[number].replace(/[:.]/g, "_")}`,
    MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE: "1",
  };
  if (hasLayer(environment, root)) return { environment: selection };
  const warning =
    `This process sees ${usable} GPUs and cannot pick its own, number ${number}, ${risk}. Install Mesa's device-selection ` +
    "layer (mesa-vulkan-drivers), or have the scheduler hide the others (in Slurm, ConstrainDevices=yes).";
  return { environment: selection, warning };
}
