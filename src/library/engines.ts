/** Chooses and opens an engine. */
import { InputError, RunError } from "../base/errors.js";
import { suggest } from "../base/suggest.js";
import { createCpuEngine } from "../engines/cpu/engine.js";
import type { Engine } from "../engines/engine.js";
import { createGpuEngine } from "../engines/gpu/engine.js";
import { runsOnGpu } from "../physics/methods/method.js";
import { METHODS } from "../physics/methods/methods.js";
import type { Model } from "../physics/model.js";
import { pusherOf, shadersOf } from "../physics/motions/motions.js";
import type { SimulationOptions } from "./options.js";
import { ADAPTERS, BACKENDS, type Platform } from "./platform.js";

export type EngineOptions = Pick<SimulationOptions, "backend" | "adapter" | "device" | "batchSize">;

export interface ChosenEngine {
  readonly engine: Engine;
  /** Why it is the CPU, if that was not asked for. */
  readonly notices: readonly string[];
  /** Opens the same kind again. */
  reopen(): Promise<Engine>;
}

function checkChoices({ backend = "auto", adapter = "auto", batchSize = 1 }: EngineOptions): void {
  if (!BACKENDS.includes(backend))
    throw new InputError("backend", `There is no backend "${backend}".`, suggest(`${backend}`, BACKENDS));
  if (!ADAPTERS.includes(adapter))
    throw new InputError("adapter", `There is no adapter "${adapter}".`, suggest(`${adapter}`, ADAPTERS));
  if (!Number.isInteger(batchSize) || batchSize < 1)
    throw new InputError("batchSize", `It is ${batchSize}.`, "Give a whole number from 1 up.");
}

export async function chooseEngine(platform: Platform, model: Model, options: EngineOptions): Promise<ChosenEngine> {
  checkChoices(options);
  const { backend = "auto", adapter = "auto", device } = options;
  const onCpu = (notices: string[]): ChosenEngine => {
    const open = (): Engine => createCpuEngine(pusherOf(model), platform.threads?.(model));
    return { engine: open(), notices, reopen: async () => open() };
  };
  if (backend === "cpu") return onCpu([]);
  if (!runsOnGpu(METHODS[model.method])) {
    if (backend === "auto") return onCpu([`${model.method} runs on the CPU only.`]);
    throw new InputError(
      "integrator.method",
      `${model.method} runs on the CPU only.`,
      "Choose the CPU backend, or another method.",
    );
  }
  if (device) {
    const reopen = (): Promise<Engine> =>
      Promise.reject(new RunError("The given GPUDevice was lost. Request a new one, and run again."));
    return { engine: await createGpuEngine(device, model, shadersOf(model)), notices: [], reopen };
  }
  const onGpu = async (): Promise<Engine | undefined> => {
    const opened = await platform.openDevice(adapter);
    return (
      opened &&
      createGpuEngine(opened.device, model, shadersOf(model), opened).catch((error) => {
        opened.release();
        throw error;
      })
    );
  };
  const missing = `No ${adapter === "auto" ? "WebGPU" : adapter} adapter was found`;
  const refuse = (): never => {
    throw new RunError(`${missing}. ${platform.advice}`);
  };
  const engine = await onGpu();
  if (engine) return { engine, notices: [], reopen: async () => (await onGpu()) ?? refuse() };
  return backend === "auto" && adapter === "auto"
    ? onCpu([`${missing}, so the CPU is used, which is slower. ${platform.advice}`])
    : refuse();
}
