import * as z from "zod";
import { axis, formula, origin, params, quantity, range, variant, whole } from "../keys.js";

export const fieldKeys = z.discriminatedUnion("type", [
  variant("formula", {
    B: z.array(formula).length(3).optional(),
    A: z.array(formula).length(3).optional(),
    potential: formula.optional(),
    params,
  }),
  variant("uniform", { B: origin, E: origin }),
  variant("mirror", { B0: quantity, ratio: z.number().min(1), length: quantity, center: origin, axis }),
  variant("loop", { current: quantity, radius: quantity, center: origin, axis }),
  variant("dipole", {
    moment: quantity.optional(),
    B0: quantity.optional(),
    radius: quantity.optional(),
    center: origin,
    axis,
  }),
  variant("harris", { B0: quantity, thickness: quantity, normal: quantity.default(0), guide: quantity.default(0) }),
  variant("penning", { B0: quantity, voltage: quantity, size: quantity, center: origin, axis }),
  variant("tokamak", {
    B0: quantity,
    major_radius: quantity,
    minor_radius: quantity,
    q0: z.number().default(1),
    q_edge: z.number().default(3),
  }),
  variant("geqdsk", { file: z.string(), cocos: whole(18).optional() }),
  variant("map", {
    file: z.string(),
    grid: z.enum(["cartesian", "rz", "rphiz"]).optional(),
    axes: z.partialRecord(z.enum(["x", "y", "z", "R", "phi", "Z"]), range).optional(),
    quantities: z.array(z.string()).optional(),
    names: z.record(z.string(), z.string()).optional(),
    periods: whole(1000).optional(),
    length_unit: z.string().optional(),
  }),
]);

export type FieldSpec = z.output<typeof fieldKeys>;
