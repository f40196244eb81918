/** The Harris current sheet. */
import { constant, POSITION } from "../../base/expr/graph.js";
import { define } from "../../base/expr/parse.js";
import { describedVariant, quantity } from "../keys.js";
import type { FieldKind } from "./part.js";

const keys = describedVariant(
  "harris",
  "A current sheet in the plane z = 0: B = (B0 tanh(z / thickness), guide, normal).",
  {
    B0: quantity.describe("Bx far above the sheet, in T."),
    thickness: quantity.describe("The sheet's half-thickness, in m."),
    normal: quantity.default(0).describe("The uniform Bz across the sheet, in T."),
    guide: quantity.default(0).describe("The uniform By along the current, in T."),
  },
);

export const harris: FieldKind<typeof keys> = {
  keys,
  build(spec, { units, place }) {
    const B0 = units.value(spec.B0, "magneticField", `${place}.B0`);
    const L = units.positive(spec.thickness, "length", `${place}.thickness`);
    const guide = units.value(spec.guide, "magneticField", `${place}.guide`);
    const normal = units.value(spec.normal, "magneticField", `${place}.normal`);
    const { Bx } = define({ z: POSITION[2], B0, L }, { Bx: "B0 * tanh(z / L)" });
    return { B: [Bx, constant(guide), constant(normal)] };
  },
};
