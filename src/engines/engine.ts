/** What the run loop asks of either engine. */
import { RunError } from "../base/errors.js";
import { clamp } from "../base/numbers.js";
import type { Observation } from "./sample.js";
import type { Leg } from "./schedule.js";
import type { State } from "./state.js";

/** Rows from just before they crossed the Poincare section, and which particle of the batch each is. */
export interface Crossings {
  readonly indices: readonly number[];
  readonly rows: Float64Array;
}

export interface Advance {
  /** The step that every active particle has reached. */
  readonly step: number;
  readonly seconds: number;
  readonly crossings: readonly Crossings[];
}

export interface Batch {
  readonly active: number;
  /** Pushes from step `from` towards step `to` of one leg, for a fraction of a second at most. */
  advance(leg: Leg, from: number, to: number): Promise<Advance>;
  /** Pushes through the given steps of one leg, and gives all rows at each. It is meant for a few particles. */
  trace(leg: Leg, from: number, steps: readonly number[]): Promise<Float64Array[]>;
  /** `previous` is the length of the last step. */
  observe(previous: number): Promise<Observation>;
  pick(indices: readonly number[]): Promise<Float64Array>;
  read(): Promise<State>;
  dispose(): void;
}

export interface AdapterName {
  readonly name: string;
  readonly software: boolean;
}

export interface Engine {
  readonly backend: "gpu" | "cpu";
  readonly adapter: AdapterName;
  /** The batch size that suits it, and the largest that it can hold. */
  readonly batchSize: number;
  readonly largestBatch: number;
  load(state: State): Promise<Batch>;
  dispose(): Promise<void>;
}

/** A fault of the device that a new engine, or a smaller batch, may not have. */
export class DeviceError extends RunError {
  constructor(
    readonly kind: "lost" | "memory",
    message: string,
  ) {
    super(message);
  }
}

/** Chooses how many steps fit in a slice of time, from the speed measured so far. */
export class Pace {
  /** Particle-steps a second. It starts low, since a first slice that is too long could trip a GPU's watchdog. */
  constructor(
    private readonly sliceSeconds: number,
    private rate: number,
  ) {}

  steps(particles: number, most: number): number {
    return clamp(Math.floor((this.rate * this.sliceSeconds) / Math.max(particles, 1)), 1, most);
  }

  measured(particleSteps: number, seconds: number): void {
    const rate = Math.min(particleSteps / seconds, 16 * this.rate);
    // A short slice is mostly overhead, and says only that the device is at least this fast.
    if (rate > this.rate || (rate > 0 && seconds > this.sliceSeconds)) this.rate = rate;
  }
}
