/** A point magnetic dipole. */
import type * as z from "zod";
import { InputError } from "../../base/errors.js";
import { define } from "../../base/expr/parse.js";
import { axis, describedVariant, exactlyOne, origin, type Quantity, quantity } from "../keys.js";
import type { Units } from "../units.js";
import { type FieldKind, localFrame } from "./part.js";

const keys = describedVariant("dipole", "A point magnetic dipole. Give its moment, or B0 and radius.", {
  moment: quantity.optional().describe("The magnetic moment along the axis, in A m^2."),
  B0: quantity
    .optional()
    .describe("The field's strength on the equator at radius, in T. There B points against the axis."),
  radius: quantity.optional().describe("The distance from the centre at which B0 is given, in m."),
  center: origin.describe("The dipole's position, in m."),
  axis: axis.describe("The direction of the moment. The Earth's is [0, 0, -1]."),
});

/** mu0 m / (4 pi), which is the field on the equator times the radius cubed. */
function strength(spec: z.output<typeof keys>, units: Units, place: string): number {
  const { moment, B0, radius } = spec;
  exactlyOne(spec, ["moment", "B0"], place);
  if (moment !== undefined && radius === undefined) {
    return (units.mu0 * units.value(moment, "dipoleMoment", `${place}.moment`)) / (4 * Math.PI);
  }
  if (B0 !== undefined && radius !== undefined) {
    return units.value(B0, "magneticField", `${place}.B0`) * units.positive(radius, "length", `${place}.radius`) ** 3;
  }
  const cure = "Give the field B0 on the equator at radius, or the moment alone.";
  throw new InputError(place, "B0 and radius go together.", cure);
}

/** Zero in any unit. */
const isZero = (value: Quantity): boolean => Number.parseFloat(`${value}`) === 0;

export const dipole: FieldKind<typeof keys> = {
  keys,
  build(spec, { units, place }) {
    const { at, toGlobal } = localFrame(spec, units, place);
    const { Bx, By, Bz } = define(
      { ...at, M: strength(spec, units, place) },
      {
        r2: "x^2 + y^2 + z^2",
        f: "M * r2^-2.5",
        Bx: "3 * x * (z * f)",
        By: "3 * y * (z * f)",
        Bz: "(3 * z^2 - r2) * f",
      },
    );
    return { B: toGlobal([Bx, By, Bz]) };
  },
  looks({ center, axis }) {
    const toroidal = [center[0], center[1], axis[0], axis[1]].every(isZero);
    return { toroidal, driftRings: toroidal && center.every((x) => x === 0), planetary: true };
  },
};
