/** The fields of a charged particle, scaled and compiled. */

import { derivative } from "../../../base/expr/derivative.js";
import { add, constant, type Expr, neg, scale, vector } from "../../../base/expr/graph.js";
import { type Evaluator, toEvaluator } from "../../../base/expr/javascript.js";
import { type Program, toProgram } from "../../../base/expr/program.js";
import type { Field } from "../../fields/field.js";
import type { Model, System } from "../../model.js";
import { ofScaled, type Scales } from "../../scales.js";
import type { Units } from "../../units.js";
import type { Fold, Wall } from "../../walls/boundaries.js";
import { type WallPrograms, wallPrograms } from "../../walls/programs.js";

export interface OrbitSystem extends System {
  /** Bx, By, Bz. */
  readonly magnetic: Program;
  /** Ex, Ey, Ez, U. */
  readonly electric: Program;
  readonly potential: Program;
  /** Absent if nothing absorbs or reflects. */
  readonly walls?: WallPrograms;
  readonly folds: readonly Fold[];
}

export type OrbitModel = Model<OrbitSystem>;

/** In scaled lengths. A particle that starts this little beyond a wall was put on it, and rounding has moved it. */
const ON_SURFACE = 1e-12;

export function orbitSystem(
  field: Pick<Field, "B" | "potential">,
  { walls, folds }: { walls: readonly Wall[]; folds: readonly Fold[] },
  units: Units,
  scales: Scales,
): OrbitSystem {
  const { length, speed, time } = scales;
  const ratio = units.charge / units.mass;
  const compile = (expressions: readonly Expr[]): Program => toProgram(ofScaled(expressions, scales, 3));
  const U = scale(ratio / speed ** 2, field.potential);
  const E = vector((k) => scale((ratio * time) / speed, neg(derivative(field.potential, k))));
  return {
    motion: "full-orbit",
    // A particle at rest has no energy of its own to measure the rounding of U by.
    energyFloor: 2 ** -10,
    magnetic: compile(field.B.map((B) => scale(ratio * time, B))),
    electric: compile([...E, U]),
    potential: compile([U]),
    walls: wallPrograms(walls, folds, length),
    clearances: compile(walls.map((wall) => (wall.clearance ? scale(1 / length, wall.clearance) : constant(Infinity)))),
    enclosures: compile(walls.map((wall) => add(scale(1 / length, wall.enclosure), constant(ON_SURFACE)))),
    folds: folds.map((fold) => ({ ...fold, low: fold.low / length, high: fold.high / length })),
  };
}

/** The same fields in float64. */
export interface Forces {
  readonly magnetic: Evaluator;
  readonly electric: Evaluator;
  readonly potential: Evaluator;
  /** Undefined if each particle has its own. */
  readonly c0?: number;
}

export function forcesOf({ system, c0 }: OrbitModel): Forces {
  return {
    magnetic: toEvaluator(system.magnetic),
    electric: toEvaluator(system.electric),
    potential: toEvaluator(system.potential),
    c0,
  };
}
