/** A magnetic mirror, to first order in the distance from its axis. */
import * as z from "zod";
import { define } from "../../base/expr/parse.js";
import { axis, describedVariant, origin, quantity } from "../keys.js";
import { type FieldKind, localFrame } from "./part.js";

const keys = describedVariant(
  "mirror",
  "A paraxial magnetic mirror: on its axis, B = B0 (1 + (ratio - 1) sin^2(pi z / length)).",
  {
    B0: quantity.describe("The field at the centre, in T."),
    ratio: z.number().min(1).describe("The mirror ratio: the field at the throats over B0."),
    length: quantity.describe("The distance between the two throats, in m."),
    center: origin.describe("The point midway between the throats, in m."),
    axis: axis.describe("The direction of the field on the axis."),
  },
);

export const mirror: FieldKind<typeof keys> = {
  keys,
  build(spec, { units, place }) {
    const { at, toGlobal } = localFrame(spec, units, place);
    const B0 = units.value(spec.B0, "magneticField", `${place}.B0`);
    const length = units.positive(spec.length, "length", `${place}.length`);
    const { Bx, By, Bz } = define(
      { ...at, B0, ratio: spec.ratio, k: (2 * Math.PI) / length },
      {
        ripple: "B0 * (ratio - 1) / 2",
        Bx: "-x / 2 * ripple * k * sin(k * z)",
        By: "-y / 2 * ripple * k * sin(k * z)",
        Bz: "B0 + ripple * (1 - cos(k * z))",
      },
    );
    return { B: toGlobal([Bx, By, Bz]) };
  },
};
