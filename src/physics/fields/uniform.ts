/** Uniform magnetic and electric fields. */
import { constant, dot, neg, POSITION, vector } from "../../base/expr/graph.js";
import { describedVariant, origin } from "../keys.js";
import type { FieldKind } from "./part.js";

const keys = describedVariant("uniform", "Uniform magnetic and electric fields.", {
  B: origin.describe("The magnetic field [Bx, By, Bz], in T."),
  E: origin.describe("The electric field [Ex, Ey, Ez], in V/m. Its potential is zero at the origin."),
});

export const uniform: FieldKind<typeof keys> = {
  keys,
  build(spec, { units, place }) {
    const B = units.vector(spec.B, "magneticField", `${place}.B`);
    const E = units.vector(spec.E, "electricField", `${place}.E`);
    return { B: vector((k) => constant(B[k])), potential: neg(dot(E.map(constant), POSITION)) };
  },
  looks: ({ B }) => ({ alongZ: B[0] === 0 && B[1] === 0 && B[2] !== 0 }),
};
