import * as z from "zod";
import { formula, matrix, params } from "../../keys.js";

export const oscillatorKeys = z.strictObject({
  preset: z.enum(["henon-heiles", "duffing", "sine-gordon"]).optional(),
  A: matrix.optional(),
  eps: z.number().positive().default(1),
  kinetic: matrix.optional(),
  potential: formula.optional(),
  params,
});

export type OscillatorSpec = z.output<typeof oscillatorKeys>;
