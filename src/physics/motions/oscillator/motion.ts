/** The oscillators of section 2 of the paper: z' = J (M z + grad V), with z = (q, p). */

import { splitConstant } from "../../../base/expr/constant-term.js";
import { type Expr, input, scale, substitute, sum } from "../../../base/expr/graph.js";
import { tabulate } from "../../../base/numbers.js";
import { ofScaled } from "../../scales.js";
import type { Motion, NamedQuantity } from "../motion.js";
import { OscillatorDynamics } from "./dynamics.js";
import { type OscillatorSystem, oscillatorSystem } from "./equations.js";
import type { OscillatorSpec } from "./keys.js";
import { buildOscillator, type Oscillator, oscillatorNames } from "./oscillator.js";
import { oscillatorShaders } from "./shaders.js";

/** Each coordinate, and the total energy. */
function quantitiesOf(coordinates: readonly string[]): NamedQuantity[] {
  const quantity = (name: string, k: number): NamedQuantity => ({
    name,
    value: input(k),
    dimension: "none",
    sections: k < coordinates.length,
  });
  return [...coordinates, "total_energy"].map(quantity);
}

/** Expressions of the physical q and p, as functions of the normal coordinates. */
function ofNormal(expressions: readonly Expr[], { modes, dimension: d }: Oscillator): Expr[] {
  if (!modes) return [...expressions];
  const physical = (first: number): Expr[] =>
    tabulate(d, (i) => sum(modes[i].map((entry, j) => scale(entry, input(first + j)))));
  return substitute(expressions, [...physical(0), ...physical(d), input(2 * d)]);
}

export const oscillatorMotion: Motion<{ readonly oscillator?: OscillatorSpec }, OscillatorSystem> = {
  title: "oscillators",
  traits: { body: "oscillator", rate: "momentum", auxiliary: "s", inSpace: false, hasEffects: false },
  defaults: { method: "e2-sav", units: "normalized" },
  serves: (scenario) => scenario.oscillator !== undefined,

  async load(scenario, units) {
    const oscillator = buildOscillator(scenario.oscillator as OscillatorSpec);
    const names = oscillatorNames(oscillator.dimension);
    const { rest, constant } = splitConstant(oscillator.potential);
    return {
      units,
      dimension: oscillator.dimension,
      names,
      oscillator,
      walls: [],
      folds: [],
      quantities: () => ({ defined: quantitiesOf([...names.position, ...names.velocity]), lacking: [] }),
      energyZero: constant,
      // An oscillator keeps the units that it is written in.
      system: ({ energyZero }) =>
        oscillatorSystem(energyZero === undefined ? oscillator : { ...oscillator, potential: rest }),
      ofRow: (expressions, scales) => ofNormal(ofScaled(expressions, scales, oscillator.dimension), oscillator),
    };
  },

  warnings: () => [],
  float64: (model) => new OscillatorDynamics(model),
  shaders: oscillatorShaders,
};
