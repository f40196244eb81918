/** What an effect is: something that acts on a charged particle between its steps, and keeps the modified energy. */
import type { Forces, OrbitModel } from "../motions/full-orbit/forces.js";

/** Acts on the first `count` rows of a block. */
export type Action = (rows: Float64Array, count: number) => void;

export interface Effect {
  /** An effect that a model does not have adds no instruction to either engine. */
  isIn(model: OrbitModel): boolean;
  /** Its limits that the model meets. */
  warnings?(model: OrbitModel): string[];
  float64(model: OrbitModel, forces: Forces): Action;
  /** Its WGSL, and the statements that apply it to the particle `p`. */
  readonly shader: string;
  calls(model: OrbitModel): string[];
  /** Whether it changes the energy that errors are measured from, which the kernel must then store. */
  readonly movesEnergy0?: boolean;
}
