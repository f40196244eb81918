/** An oscillator's equations in normal coordinates, where the matrices of its quadratic energy are diagonal. */
import type { Matrix } from "../../../base/eigen.js";
import { derivative } from "../../../base/expr/derivative.js";
import { isZero } from "../../../base/expr/graph.js";
import { type Evaluator, toEvaluator } from "../../../base/expr/javascript.js";
import { type Program, toProgram } from "../../../base/expr/program.js";
import { tabulate } from "../../../base/numbers.js";
import type { Model, System } from "../../model.js";
import type { Oscillator } from "./oscillator.js";

export interface OscillatorSystem extends System {
  readonly modes?: Matrix;
  readonly stiffness: readonly number[];
  readonly mobility: readonly number[];
  /** V, then its derivatives by q and by p, from the physical q and p. */
  readonly gradient: Program;
  readonly dependsOnMomentum: boolean;
}

export type OscillatorModel = Model<OscillatorSystem>;

export function oscillatorSystem({ dimension, modes, stiffness, mobility, potential }: Oscillator): OscillatorSystem {
  const gradient = tabulate(2 * dimension, (k) => derivative(potential, k));
  return {
    motion: "oscillator",
    // V may hold kinetic energy too.
    energyFloor: 1,
    enclosures: toProgram([]),
    clearances: toProgram([]),
    modes,
    stiffness,
    mobility,
    gradient: toProgram([potential, ...gradient]),
    dependsOnMomentum: !gradient.slice(dimension).every(isZero),
  };
}

/** The same in float64. */
export class OscillatorEquations {
  readonly dimension: number;
  readonly system: OscillatorSystem;
  /** Undefined if each oscillator has its own. */
  readonly c0?: number;
  /** The point at which `differentiate` works. */
  readonly z: Float64Array;
  /** What it gives: V, then the gradient of V. */
  readonly gradient: Float64Array;
  /** The matrix of modes and its transpose, row by row. */
  private readonly physicalFromNormal?: Float64Array;
  private readonly normalFromPhysical?: Float64Array;
  private readonly evaluate: Evaluator;
  private readonly product: Float64Array;

  constructor({ dimension, system, c0 }: OscillatorModel) {
    const { modes } = system;
    this.dimension = dimension;
    this.system = system;
    this.c0 = c0;
    this.z = new Float64Array(2 * dimension);
    this.gradient = new Float64Array(2 * dimension + 1);
    this.physicalFromNormal = modes && Float64Array.from(modes.flat());
    this.normalFromPhysical = modes && Float64Array.from(modes.flatMap((_, j) => modes.map((row) => row[j])));
    this.evaluate = toEvaluator(system.gradient);
    this.product = new Float64Array(dimension);
  }

  private multiply(matrix: Float64Array | undefined, values: Float64Array, at: number): void {
    const { dimension: d, product } = this;
    if (!matrix) return;
    for (let i = 0; i < d; i++) {
      let sum = 0;
      for (let j = 0; j < d; j++) sum += matrix[i * d + j] * values[at + j];
      product[i] = sum;
    }
    for (let i = 0; i < d; i++) values[at + i] = product[i];
  }

  /** Changes the basis of the q or the p that starts at `values[at]`. */
  toPhysical(values: Float64Array, at: number): void {
    this.multiply(this.physicalFromNormal, values, at);
  }

  toNormal(values: Float64Array, at: number): void {
    this.multiply(this.normalFromPhysical, values, at);
  }

  /** Fills `gradient` at `z`, which it spoils. Both are in normal coordinates. */
  differentiate(): void {
    const halves = this.system.dependsOnMomentum ? 2 : 1;
    for (let half = 0; half < halves; half++) this.toPhysical(this.z, half * this.dimension);
    this.evaluate(this.z, 0, 1, this.gradient);
    for (let half = 0; half < halves; half++) this.toNormal(this.gradient, 1 + half * this.dimension);
  }

  /** Puts z' at `y` into `out`. */
  slope(y: Float64Array, out: Float64Array): void {
    const { dimension: d, gradient, system } = this;
    this.z.set(y);
    this.differentiate();
    for (let j = 0; j < d; j++) {
      out[j] = system.mobility[j] * y[d + j] + gradient[1 + d + j];
      out[d + j] = -system.stiffness[j] * y[j] - gradient[1 + j];
    }
  }
}
