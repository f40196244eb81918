/** What an engine needs to know: the equations in scaled units, with q/m = 1. It is plain data, so a worker can have it. */
import type { Matrix } from "../base/eigen.js";
import type { Program } from "../base/expr/program.js";
import type { MethodName } from "../physics/methods/methods.js";
import type { Fold } from "../physics/walls/boundaries.js";

export interface ParticleSystem {
  readonly kind: "particles";
  /** Bx, By, Bz. */
  readonly magnetic: Program;
  /** Ex, Ey, Ez, U. */
  readonly electric: Program;
  readonly potential: Program;
  /** Negative beyond any absorbing wall. */
  readonly clearance?: Program;
  /** One output for each wall, negative outside it. */
  readonly enclosures: Program;
  readonly folds: readonly Fold[];
}

export interface OscillatorSystem {
  readonly kind: "oscillator";
  readonly modes?: Matrix;
  readonly stiffness: readonly number[];
  readonly mobility: readonly number[];
  /** V, then its derivatives by q and by p, from the physical q and p. */
  readonly gradient: Program;
  readonly dependsOnMomentum: boolean;
}

export interface HistogramModel {
  readonly bins: readonly number[];
  /** From the physical x, v and total energy, the place along each axis in units of bins. */
  readonly program: Program;
}

export interface SectionModel {
  /** From a row's x and v: a function that changes sign on the section, and one that is positive where that counts. */
  readonly program: Program;
  readonly rising: boolean;
  readonly falling: boolean;
}

export interface Model {
  readonly dimension: number;
  readonly system: ParticleSystem | OscillatorSystem;
  readonly method: MethodName;
  readonly precision: "mixed" | "single";
  readonly relax: boolean;
  /** Undefined if each particle chooses its own. */
  readonly c0?: number;
  readonly weighted: boolean;
  readonly histograms: readonly HistogramModel[];
  readonly section?: SectionModel;
  /** Typical values of x, v and the energy. */
  readonly typical: readonly Float64Array[];
}

/** The base that goes with a fixed C0. */
export const baseOf = (c0: number): number => Math.fround(Math.sqrt(Math.max(c0, 0)));

/** base^2 - C0, so that r^2 - C0 = s (2 base + s) + this. */
export const baseExcess = ({ c0 }: Model): number => (c0 === undefined ? 0 : baseOf(c0) ** 2 - c0);

/** A histogram's counters: its bins with one more at each end of each axis, the last axis fastest, and one for "undefined". */
export const counterCount = (bins: readonly number[]): number => bins.reduce((n, count) => n * (count + 2), 1) + 1;
