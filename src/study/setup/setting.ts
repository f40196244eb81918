/** The physical content of a scenario, in its own units, and its fields at a point. */
import { InputError } from "../../base/errors.js";
import { constant } from "../../base/expr/graph.js";
import { toPointFunction } from "../../base/expr/javascript.js";
import { toProgram } from "../../base/expr/program.js";
import type { Field, OpenFile } from "../../physics/fields/field.js";
import type { StudySetting } from "../../physics/motions/motion.js";
import { MOTIONS, motionOf } from "../../physics/motions/motions.js";
import { Units } from "../../physics/units.js";
import type { ResolvedScenario } from "../scenario/schema.js";

export async function loadSetting(scenario: ResolvedScenario, open: OpenFile): Promise<StudySetting> {
  return MOTIONS[motionOf(scenario)].load(scenario, new Units(scenario), open);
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
