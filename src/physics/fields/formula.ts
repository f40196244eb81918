/** Fields that the user writes as formulas. */
import * as z from "zod";
import { InputError } from "../../base/errors.js";
import { curl } from "../../base/expr/derivative.js";
import { constant, type Expr, POSITION, type Vector, vector } from "../../base/expr/graph.js";
import { parseFormula, type Scope } from "../../base/expr/parse.js";
import { isQuantity, parseQuantity } from "../../base/units.js";
import { describedVariant, formula, params } from "../keys.js";
import type { FieldKind } from "./part.js";

const components = z.array(formula).length(3);

const keys = describedVariant("formula", "Fields written as formulas of x, y and z, in m.", {
  B: components.optional().describe("The magnetic field [Bx, By, Bz], in T. Give B or A."),
  A: components.optional().describe("The vector potential [Ax, Ay, Az], in T m. B is its curl."),
  potential: formula.optional().describe("The electric potential, in V. E is minus its gradient."),
  params: params.describe("Named numbers, quantities or formulas. Each may use x, y, z and those before it."),
});

type Formula = string | number;

/** A number, a formula, or in SI a quantity with its unit. */
export function formulaOf(value: Formula, scope: Scope, si: boolean, place: string): Expr {
  if (typeof value === "number") return constant(value);
  return si && isQuantity(value) ? constant(parseQuantity(value, "any", place)) : parseFormula(value, scope, place);
}

/** The variables, and then each parameter, which may use those before it. */
export function scopeWith(variables: Scope, params: Record<string, Formula>, si: boolean, place: string): Scope {
  const scope = new Map(variables);
  for (const [name, value] of Object.entries(params)) {
    const at = `${place}.params.${name}`;
    if (scope.has(name)) throw new InputError(at, `${name} is a coordinate.`, "Give the parameter another name.");
    scope.set(name, formulaOf(value, scope, si, at));
  }
  return scope;
}

const COORDINATES: Scope = new Map(POSITION.map((coordinate, k) => ["xyz"[k], coordinate]));

export const formulaField: FieldKind<typeof keys> = {
  keys,
  build({ A, B, potential, params }, { units: { si }, place }) {
    if (A && B) throw new InputError(place, "It has both B and its vector potential A.", "Give one of them.");
    const scope = scopeWith(COORDINATES, params, si, place);
    const read = (value: Formula, key: string, dimension?: "magneticField" | "voltage"): Expr => {
      const at = `${place}.${key}`;
      if (si && dimension && isQuantity(`${value}`)) return constant(parseQuantity(`${value}`, dimension, at));
      return formulaOf(value, scope, false, at);
    };
    let magnetic: Vector | undefined;
    if (A) magnetic = curl(vector((k) => read(A[k], `A[${k}]`)));
    if (B) magnetic = vector((k) => read(B[k], `B[${k}]`, "magneticField"));
    return { B: magnetic, potential: potential === undefined ? undefined : read(potential, "potential", "voltage") };
  },
};
