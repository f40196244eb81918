/** What several laws of velocity need: a speed, a thermal speed, and the direction of B. */
import { InputError } from "../../../base/errors.js";
import { toPointFunction } from "../../../base/expr/javascript.js";
import { toProgram } from "../../../base/expr/program.js";
import { type Frame, frameAlong } from "../../../base/frame.js";
import { short } from "../../../base/numbers.js";
import { components, exactlyOne, type Quantity, quantity } from "../../keys.js";
import { fieldFor, type LawSetting } from "../laws.js";

export const speedKeys = {
  speed: quantity.optional().describe("The speed of every particle, in m/s. Give this or energy."),
  energy: quantity.optional().describe('The kinetic energy of every particle, with its unit, such as "80 keV".'),
};

export const driftKey = components.optional().describe("The mean velocity, in m/s. Zero if left out.");

export function speedOf(spec: { speed?: Quantity; energy?: Quantity }, { units, place }: LawSetting): number {
  exactlyOne(spec, ["speed", "energy"], place);
  if (spec.energy === undefined) return units.nonNegative(spec.speed ?? 0, "velocity", `${place}.speed`);
  const energy = units.nonNegative(spec.energy, "energy", `${place}.energy`);
  return Math.sqrt((2 * energy) / units.mass);
}

/** sqrt(kT / m), the deviation of each component. */
export function thermalSpeed(temperature: Quantity, key: string, { units, place }: LawSetting): number {
  return Math.sqrt(units.nonNegative(temperature, "temperature", `${place}.${key}`) / units.mass);
}

/** The frame along B at a position. `needing` names what needs it. */
export function magneticFrame(needing: string, setting: LawSetting): (position: Float64Array) => Frame {
  const { place } = setting;
  const field = toPointFunction(toProgram(fieldFor(needing, setting).B));
  return (position) => {
    const B = field(position);
    if (Math.hypot(B[0], B[1], B[2]) > 0) return frameAlong(B, place);
    const problem = `These velocities are set about B, which has no direction at (${[...position].map(short).join(", ")}).`;
    throw new InputError(place, problem, "Start the particles elsewhere, or use a law that needs no B.");
  };
}
