/** Concentric circular surfaces with a parabolic safety factor. For positive B0 and q the current runs along +phi. */
import * as z from "zod";
import { InputError } from "../../base/errors.js";
import { ONE, POSITION } from "../../base/expr/graph.js";
import { define } from "../../base/expr/parse.js";
import { describedVariant, quantity } from "../keys.js";
import type { FieldKind } from "./part.js";

const keys = describedVariant(
  "tokamak",
  "A tokamak about the z axis with circular surfaces: B_phi = B0 R0 / R and B_theta = B0 r / (q R).",
  {
    B0: quantity.describe("The toroidal field on the magnetic axis, in T; positive is counter-clockwise from above."),
    major_radius: quantity.describe("The radius R0 of the magnetic axis, in m."),
    minor_radius: quantity.describe("The radius of the plasma's cross-section, in m."),
    q0: z.number().default(1).describe("The safety factor on the magnetic axis. It is parabolic in r."),
    q_edge: z.number().default(3).describe("The safety factor at the minor radius, with the sign of q0."),
  },
);

export const tokamak: FieldKind<typeof keys> = {
  keys,
  build(spec, { units, place }) {
    const R0 = units.positive(spec.major_radius, "length", `${place}.major_radius`);
    const a = units.positive(spec.minor_radius, "length", `${place}.minor_radius`);
    const B0 = units.value(spec.B0, "magneticField", `${place}.B0`);
    const { q0, q_edge: qa } = spec;
    if (a >= R0) {
      throw new InputError(`${place}.minor_radius`, "The plasma reaches the z axis.", "Keep it below major_radius.");
    }
    if (!(q0 * qa > 0)) {
      throw new InputError(place, "The safety factor passes through zero.", "Give q0 and q_edge one sign.");
    }
    const { Bx, By, Bz, psiN } = define(
      { x: POSITION[0], y: POSITION[1], z: POSITION[2], B0, R0, a, q0, qa },
      {
        R: "sqrt(x^2 + y^2)",
        r2: "((R - R0)^2 + z^2) / a^2",
        q: "q0 + (qa - q0) * r2",
        BR: "B0 * z / (q * R)",
        Bphi: "B0 * R0 / R",
        Bx: "(BR * x - Bphi * y) / R",
        By: "(BR * y + Bphi * x) / R",
        Bz: "-B0 * (R - R0) / (q * R)",
        psiN: qa === q0 ? "r2" : "log(q / q0) / log(qa / q0)",
      },
    );
    return { B: [Bx, By, Bz], flux: { psiN, core: ONE, R: [R0 - a, R0 + a], Z: [-a, a] } };
  },
  looks: () => ({ toroidal: true, poloidalOrbits: true }),
};
