/** The ideal Penning trap. */
import { constant, ZERO } from "../../base/expr/graph.js";
import { define } from "../../base/expr/parse.js";
import { axis, describedVariant, origin, quantity } from "../keys.js";
import { type FieldKind, localFrame } from "./part.js";

const keys = describedVariant(
  "penning",
  "An ideal Penning trap: a uniform B, and the potential voltage (z^2 - R^2/2) / (2 size^2).",
  {
    B0: quantity.describe("The magnetic field along the axis, in T."),
    voltage: quantity.describe("The potential of the end caps above that of the ring, in V."),
    size: quantity.describe("The trap's size d, in m: d^2 = (z0^2 + R0^2/2) / 2, for end caps at z0 and a ring at R0."),
    center: origin.describe("The centre of the trap, in m."),
    axis: axis.describe("The direction of the trap's axis, and of B."),
  },
);

export const penning: FieldKind<typeof keys> = {
  keys,
  build(spec, { units, place }) {
    const { at, toGlobal } = localFrame(spec, units, place);
    const V0 = units.value(spec.voltage, "voltage", `${place}.voltage`);
    const d = units.positive(spec.size, "length", `${place}.size`);
    const B0 = units.value(spec.B0, "magneticField", `${place}.B0`);
    const { potential } = define({ ...at, V0, d }, { potential: "V0 * (z^2 - (x^2 + y^2) / 2) / (2 * d^2)" });
    return { B: toGlobal([ZERO, ZERO, constant(B0)]), potential };
  },
};
