/** Times as a scenario gives them: numbers, quantities with units, or gyroperiods. */
import { InputError } from "../../base/errors.js";
import { parseFormula } from "../../base/expr/parse.js";
import type { Quantity } from "../../physics/keys.js";
import type { Units } from "../../physics/units.js";

export class Clock {
  /** Whether any time was given in gyroperiods. */
  usedGyroperiod = false;

  /** `gyroperiod` is the shortest among the pilots, and infinite if they start in no field. */
  constructor(
    private readonly units: Units,
    readonly gyroperiod: number,
  ) {}

  read(given: Quantity, place: string): number {
    const text = `${given}`.trim();
    const unit = /gyro-?periods?$/i.exec(text);
    if (!unit) return this.units.value(given, "time", place);
    if (!Number.isFinite(this.gyroperiod)) {
      throw new InputError(
        place,
        "There is no magnetic field where the particles start, so no gyroperiod.",
        "Give a time.",
      );
    }
    this.usedGyroperiod = true;
    return parseFormula(text.slice(0, unit.index) || "1", new Map(), place).value * this.gyroperiod;
  }
}
