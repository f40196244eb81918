/** What a method is: a step for each kind of motion that it serves. The two engines' steps are written separately. */
import type { Stepper } from "../../engines/cpu/dynamics.js";
import type { Values } from "../../engines/gpu/template.js";
import type { Forces } from "../motions/full-orbit/forces.js";
import type { OscillatorEquations } from "../motions/oscillator/equations.js";

export interface Shader {
  /** Declares takeStep. `traits` say which fields there are, and the precision. */
  code(traits: Values): string;
  /** The functions that gain from lanes, takeStep among them. */
  readonly inLanes: readonly string[];
}

export interface Step<Equations> {
  float64(equations: Equations): Stepper;
  /** Absent if the method runs on the CPU only. */
  readonly shader?: Shader;
}

/** The shares of a step for which v turns about B before x first moves, and after it last does. */
export interface Rotations {
  readonly first: number;
  readonly last: number;
}

export const NO_ROTATIONS: Rotations = { first: 0, last: 0 };

/** The share of a step by which v lags x between steps. S1-SAV, with its whole rotation first, lags like S2-SAV. */
export const staggerOf = ({ first, last }: Rotations): number => (first + last) / 2;

export interface Method {
  readonly order: number;
  /** Whether it carries the auxiliary variable. The others have only the physical energy. */
  readonly sav: boolean;
  /** Whether it solves for each step by iteration, which may not converge. */
  readonly implicit: boolean;
  /** Evaluations of the fields in a step, or about how many. */
  readonly evaluations: number;
  readonly rotations: Rotations;
  readonly steps: {
    readonly "full-orbit"?: Step<Forces>;
    readonly oscillator?: Step<OscillatorEquations>;
  };
}

export const runsOnGpu = ({ steps }: Method): boolean => Object.values(steps).every((step) => step.shader);
