/** A model's compiled kernels, with the buffers that all of its batches share. */
import { messageOf, RunError } from "../../base/errors.js";
import { MODE, modeCoefficients } from "../../physics/methods/exponential.js";
import type { Model } from "../model.js";
import { bind, layoutFor } from "./bindings.js";
import { type Gpu, USAGE } from "./device.js";
import type { Kernels } from "./kernels.js";

const ENTRIES = ["push", "observe", "compact", "gather"] as const;
export type Entry = (typeof ENTRIES)[number];

const WORKGROUP = 64;
const WHOLE = ["zero", "count", "listed", "invocations", "goal", "turns", "first", "room"] as const;
const FLOAT = ["h", "previous", "perWeight"] as const;
const MODES_AT = 12;

/** The fields of `Job` in shaders/state.wgsl. Those left out are 0. */
export type Job = Partial<Record<(typeof WHOLE)[number] | (typeof FLOAT)[number], number>> & { invocations: number };

/** The buffers of one batch, in the order of their bindings. */
export interface BatchBuffers {
  readonly state: GPUBuffer;
  readonly list: GPUBuffer;
  readonly tally: GPUBuffer;
  readonly output: GPUBuffer;
}

export class Pipelines {
  private readonly layout: GPUBindGroupLayout;
  private readonly module: GPUShaderModule;
  private readonly compiled = new Map<Entry, GPUComputePipeline>();
  private readonly uniforms: GPUBuffer;
  private readonly tables: GPUTexture;
  private readonly words: Uint32Array<ArrayBuffer>;
  private readonly floats: Float32Array;
  /** The step that the oscillator's coefficients in `floats` are for. */
  private modesFor = Number.NaN;
  private warm = false;

  private constructor(
    readonly gpu: Gpu,
    readonly model: Model,
    readonly kernels: Kernels,
  ) {
    const { device } = gpu;
    this.tables = kernels.tables.upload(device);
    this.layout = layoutFor(device, ["uniform", "storage", "tables", "storage", "storage", "storage"]);
    this.module = device.createShaderModule({ code: kernels.code });
    this.words = new Uint32Array(MODES_AT + 16 * model.dimension);
    this.floats = new Float32Array(this.words.buffer);
    this.uniforms = gpu.buffer(this.words.byteLength, USAGE.uniform);
  }

  static async create(gpu: Gpu, model: Model, kernels: Kernels): Promise<Pipelines> {
    const pipelines = await gpu.guard(() => new Pipelines(gpu, model, kernels));
    const { device } = gpu;
    const layout = device.createPipelineLayout({ bindGroupLayouts: [pipelines.layout] });
    const compile = async (entryPoint: Entry): Promise<void> => {
      pipelines.compiled.set(
        entryPoint,
        await device.createComputePipelineAsync({ layout, compute: { module: pipelines.module, entryPoint } }),
      );
    };
    await Promise.all(ENTRIES.map(compile)).catch((error) => {
      throw new RunError(
        `The GPU could not compile the kernels. Try another adapter, or the CPU backend.\n${messageOf(error)}`,
      );
    });
    return pipelines;
  }

  bind({ state, list, tally, output }: BatchBuffers): GPUBindGroup {
    return bind(this.gpu.device, this.layout, [this.uniforms, state, this.tables, list, tally, output]);
  }

  /** Some drivers compile a kernel only at its first dispatch. An idle one keeps that out of the measured speed. */
  warmUp(group: GPUBindGroup): void {
    if (!this.warm) this.dispatch("push", group, { invocations: 0 });
    this.warm = true;
  }

  private writeModes(h: number): void {
    const { system, dimension } = this.model;
    if (system.kind !== "oscillator" || h === this.modesFor) return;
    const coefficients = new Float64Array(MODE.length * dimension);
    modeCoefficients(system.stiffness, system.mobility, h, coefficients);
    const values = system.stiffness.flatMap((k, j) => [
      ...coefficients.subarray(j * MODE.length, (j + 1) * MODE.length),
      k,
      system.mobility[j],
    ]);
    this.floats.set(
      values.flatMap((value) => [value, value - Math.fround(value)]),
      MODES_AT,
    );
    this.modesFor = h;
  }

  /** Submits one dispatch, and then whatever `after` records. */
  dispatch(
    entry: Entry,
    group: GPUBindGroup,
    job: Job,
    extras: { timestampWrites?: GPUComputePassTimestampWrites; after?(encoder: GPUCommandEncoder): void } = {},
  ): void {
    for (const [k, name] of WHOLE.entries()) this.words[k] = job[name] ?? 0;
    for (const [k, name] of FLOAT.entries()) this.floats[WHOLE.length + k] = job[name] ?? 0;
    this.writeModes(job.h ?? 0);
    this.gpu.device.queue.writeBuffer(this.uniforms, 0, this.words);
    this.gpu.submit((encoder) => {
      const pass = encoder.beginComputePass(extras.timestampWrites && { timestampWrites: extras.timestampWrites });
      pass.setPipeline(this.compiled.get(entry) as GPUComputePipeline);
      pass.setBindGroup(0, group);
      pass.dispatchWorkgroups(Math.ceil(job.invocations / WORKGROUP) || 1);
      pass.end();
      extras.after?.(encoder);
    });
  }

  dispose(): void {
    this.uniforms.destroy();
    this.tables.destroy();
    this.gpu.dispose();
  }
}
