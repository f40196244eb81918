/** Takes the constant term out of an expression, in float64, so that it costs float32 none of its digits. */
import { add, type Expr, fold, lookup, scale, ZERO } from "./graph.js";

/** The expression is `rest + constant`. Two that differ by a constant term alone have the same `rest`. */
export interface Terms {
  readonly rest: Expr;
  readonly constant: number;
}

/** A spline's constant term is taken to be the mean of its coefficients. */
function ofLookup(expr: Expr): Terms {
  const { table, value: output, args } = expr;
  if (table?.kind !== "scalar" || output !== 0) return { rest: expr, constant: 0 };
  const { coefficients } = table.spline;
  const mean = coefficients.reduce((sum, value) => sum + value, 0) / coefficients.length;
  const spline = { ...table.spline, coefficients: coefficients.map((value) => value - mean) };
  return { rest: lookup({ ...table, spline }, output, args), constant: mean };
}

export function splitConstant(root: Expr, { inTables } = { inTables: true }): Terms {
  return fold<Terms>([root], (expr, [a, b]) => {
    if (expr.op === "const") return { rest: ZERO, constant: expr.value };
    if (expr.op === "lookup" && inTables) return ofLookup(expr);
    if (expr.op === "scale" && a.rest !== expr.args[0]) {
      return { rest: scale(expr.value, a.rest), constant: expr.value * a.constant };
    }
    if (expr.op === "add" && (a.rest !== expr.args[0] || b.rest !== expr.args[1])) {
      return { rest: add(a.rest, b.rest), constant: a.constant + b.constant };
    }
    return { rest: expr, constant: 0 };
  })[0];
}
