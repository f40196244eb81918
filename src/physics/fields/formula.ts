/** Fields that the user writes as formulas. */
import { InputError } from "../../base/errors.js";
import { curl } from "../../base/expr/derivative.js";
import { constant, type Expr, POSITION, vector } from "../../base/expr/graph.js";
import { parseFormula, type Scope } from "../../base/expr/parse.js";
import { isQuantity, parseQuantity } from "../../base/units.js";
import type { FieldSpec } from "./keys.js";
import type { FieldPart } from "./part.js";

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

export function formulaField(spec: FieldSpec & { type: "formula" }, si: boolean, place: string): FieldPart {
  if (spec.A && spec.B) throw new InputError(place, "It has both B and its vector potential A.", "Give one of them.");
  const scope = scopeWith(new Map(POSITION.map((x, k) => ["xyz"[k], x])), spec.params, si, place);
  const read = (value: Formula, key: string, dimension?: "magneticField" | "voltage"): Expr => {
    const at = `${place}.${key}`;
    if (si && dimension && isQuantity(`${value}`)) return constant(parseQuantity(`${value}`, dimension, at));
    return formulaOf(value, scope, false, at);
  };
  const { A, B, potential } = spec;
  return {
    B: A ? curl(vector((k) => read(A[k], `A[${k}]`))) : B && vector((k) => read(B[k], `B[${k}]`, "magneticField")),
    potential: potential === undefined ? undefined : read(potential, "potential", "voltage"),
  };
}
