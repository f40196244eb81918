/** A scenario's equations, scaled and compiled for the engines. */

import { derivative } from "../../base/expr/derivative.js";
import { type Expr, isZero, least, scale } from "../../base/expr/graph.js";
import { type Program, toProgram } from "../../base/expr/program.js";
import { tabulate } from "../../base/numbers.js";
import type { OscillatorSystem, ParticleSystem } from "../../engines/model.js";
import type { Field } from "../../physics/fields/field.js";
import type { Oscillator } from "../../physics/motions/oscillator/oscillator.js";
import type { Units } from "../../physics/units.js";
import type { Fold, Wall } from "../../physics/walls/boundaries.js";
import { ofScaled, type Scales } from "./scales.js";

export function particleSystem(
  field: Field,
  walls: readonly Wall[],
  folds: readonly Fold[],
  units: Units,
  scales: Scales,
): ParticleSystem {
  const { length, speed, time } = scales;
  const ratio = units.charge / units.mass;
  const compile = (expressions: readonly Expr[]): Program => toProgram(ofScaled(expressions, scales, 3));
  const U = scale(ratio / speed ** 2, field.potential);
  const clearances = walls.flatMap((wall) => wall.clearance ?? []);
  return {
    kind: "particles",
    magnetic: compile(field.B.map((B) => scale(ratio * time, B))),
    electric: compile([...field.E.map((E) => scale((ratio * time) / speed, E)), U]),
    potential: compile([U]),
    clearance: clearances.length > 0 ? compile([scale(1 / length, least(clearances))]) : undefined,
    enclosures: compile(walls.map((wall) => scale(1 / length, wall.enclosure))),
    folds: folds.map((fold) => ({ ...fold, low: fold.low / length, high: fold.high / length })),
  };
}

export function oscillatorSystem({ dimension, modes, stiffness, mobility, potential }: Oscillator): OscillatorSystem {
  const gradient = tabulate(2 * dimension, (k) => derivative(potential, k));
  return {
    kind: "oscillator",
    modes,
    stiffness,
    mobility,
    gradient: toProgram([potential, ...gradient]),
    dependsOnMomentum: !gradient.slice(dimension).every(isZero),
  };
}
