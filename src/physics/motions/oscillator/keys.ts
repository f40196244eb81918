import * as z from "zod";
import { formula, matrix, params } from "../../keys.js";

export const oscillatorKeys = z.strictObject({
  preset: z
    .enum(["henon-heiles", "duffing", "sine-gordon"])
    .optional()
    .describe("One of the paper's oscillators, in place of A, kinetic and potential. It also has an initial state."),
  A: matrix.optional().describe("The stiffness matrix, as a list of rows. It is symmetric and positive semi-definite."),
  eps: z.number().positive().default(1).describe("The small parameter: the linear force is -A q / eps^2."),
  kinetic: matrix
    .optional()
    .describe("W in the kinetic energy p.W p / 2. It must commute with A, and is the identity if left out."),
  potential: formula.optional().describe("V, as a formula of q1..qd and perhaps p1..pd. Zero if left out."),
  params: params.describe("Named numbers or formulas for the potential to use, or the parameters of a preset."),
});

export type OscillatorSpec = z.output<typeof oscillatorKeys>;
