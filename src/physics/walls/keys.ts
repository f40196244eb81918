import * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { axis, origin, quantity, range, variant, vector } from "../keys.js";

const action = z.enum(["absorb", "reflect", "periodic"]);
const wall = {
  name: z
    .string()
    .regex(/^\p{L}[\p{L}\d _-]{0,39}$/u, "a letter, then up to 39 letters, digits, spaces, - or _")
    .optional(),
  action: z.literal("absorb").default("absorb"),
  keep: z.enum(["inside", "outside"]).default("inside"),
};

export const boundaryKeys = z.discriminatedUnion("type", [
  variant("box", {
    ...wall,
    min: vector,
    max: vector,
    action: z.union([action, z.array(action).length(3)]).default("absorb"),
  }),
  variant("cylinder", { ...wall, radius: quantity, length: quantity.optional(), center: origin, axis }),
  variant("sphere", { ...wall, radius: quantity, center: origin }),
  variant("polygon", { ...wall, points: z.array(range).min(3).max(LIMITS.polygonPoints) }),
  variant("limiter", wall),
]);

export type BoundarySpec = z.output<typeof boundaryKeys>;
