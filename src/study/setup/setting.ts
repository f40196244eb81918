/** The physical content of a scenario, in its own units: fields and walls, or an oscillator. */
import { InputError } from "../../base/errors.js";
import { constant } from "../../base/expr/graph.js";
import { toPointFunction } from "../../base/expr/javascript.js";
import { toProgram } from "../../base/expr/program.js";
import { type Field, loadField, type OpenFile } from "../../physics/fields/field.js";
import { buildOscillator, oscillatorNames } from "../../physics/motions/oscillator/oscillator.js";
import type { SourceSetting } from "../../physics/sources/source.js";
import { Units } from "../../physics/units.js";
import { buildBoundaries, type Fold, type Wall } from "../../physics/walls/boundaries.js";
import type { ResolvedScenario } from "../scenario/schema.js";

export interface StudySetting extends SourceSetting {
  readonly walls: readonly Wall[];
  readonly folds: readonly Fold[];
}

export async function loadSetting(scenario: ResolvedScenario, open: OpenFile): Promise<StudySetting> {
  const units = new Units(scenario);
  if (scenario.oscillator) {
    const oscillator = buildOscillator(scenario.oscillator);
    const { dimension } = oscillator;
    return { units, dimension, oscillator, names: oscillatorNames(dimension), walls: [], folds: [] };
  }
  const field = await loadField(scenario.field, units, open);
  const names = { position: ["x", "y", "z"], velocity: ["vx", "vy", "vz"] };
  return { units, dimension: 3, field, names, ...buildBoundaries(scenario.boundary, units, field) };
}

/** The fields at one point: in SI, tesla, volts per metre and volts. */
export interface FieldValues {
  readonly B: number[];
  readonly E: number[];
  readonly potential: number;
}

/** The fields as a function of the position. Their first value is NaN where they are not defined. */
export function fieldFunction({
  B,
  E,
  potential,
  domain,
}: Field): (x: ArrayLike<number>) => FieldValues & { known: boolean } {
  const evaluate = toPointFunction(toProgram([...B, ...E, potential, domain ?? constant(1)]));
  return (x) => {
    // Adding zero turns -0 into 0.
    const values = [...evaluate(Float64Array.from(x))].map((value) => value + 0);
    return { B: values.slice(0, 3), E: values.slice(3, 6), potential: values[6], known: values[7] >= 0 };
  };
}

/** The fields at a point where they must be defined. */
export function probeField({ field }: StudySetting, at: readonly number[], place: string): FieldValues {
  if (!field)
    throw new InputError("oscillator", "An oscillator has no fields.", "Probe a scenario of charged particles.");
  const { known, ...values } = fieldFunction(field)(at);
  if (!known)
    throw new InputError(place, `(${at.join(", ")}) is outside the field map.`, "Choose a point on its grid.");
  if ([...values.B, ...values.E, values.potential].every(Number.isFinite)) return values;
  throw new InputError(place, `The field is singular or undefined at (${at.join(", ")}).`, "Choose another point.");
}
