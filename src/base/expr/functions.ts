/** The functions that formulas may call, each written in the graph's few operations. */
import { add, binary, constant, div, type Expr, mul, neg, norm, ONE, scale, sub, type Unary, unary } from "./graph.js";

interface Definition {
  readonly arity: number;
  build(...args: Expr[]): Expr;
}

const one = (build: (a: Expr) => Expr): Definition => ({ arity: 1, build });
const two = (build: (a: Expr, b: Expr) => Expr): Definition => ({ arity: 2, build });
const direct = (op: Unary): Definition => one((a) => unary(op, a));
const cosineOfArcsine = (a: Expr): Expr => unary("sqrt", mul(sub(ONE, a), add(ONE, a)));
const atan = (a: Expr): Expr => binary("atan2", a, ONE);

/** Written with exp(-|a|) alone, so that it cannot overflow. */
function sech(a: Expr): Expr {
  const decay = unary("exp", neg(unary("abs", a)));
  return div(scale(2, decay), add(ONE, mul(decay, decay)));
}

export const FUNCTIONS: ReadonlyMap<string, Definition> = new Map(
  Object.entries({
    sqrt: direct("sqrt"),
    cbrt: one((a) => mul(unary("sign", a), binary("pow", unary("abs", a), constant(1 / 3)))),
    exp: direct("exp"),
    log: direct("log"),
    ln: direct("log"),
    log2: one((a) => scale(Math.LOG2E, unary("log", a))),
    log10: one((a) => scale(Math.LOG10E, unary("log", a))),
    sin: direct("sin"),
    cos: direct("cos"),
    tan: one((a) => div(unary("sin", a), unary("cos", a))),
    asin: one((a) => binary("atan2", a, cosineOfArcsine(a))),
    acos: one((a) => binary("atan2", cosineOfArcsine(a), a)),
    atan: one(atan),
    atan2: two((y, x) => binary("atan2", y, x)),
    sinh: direct("sinh"),
    cosh: one((a) => scale(0.5, add(unary("exp", a), unary("exp", neg(a))))),
    tanh: direct("tanh"),
    sech: one(sech),
    abs: direct("abs"),
    sign: direct("sign"),
    floor: direct("floor"),
    ceil: one((a) => neg(unary("floor", neg(a)))),
    heaviside: one((a) => scale(0.5, add(ONE, unary("sign", a)))),
    min: two((a, b) => binary("min", a, b)),
    max: two((a, b) => binary("max", a, b)),
    pow: two((a, b) => binary("pow", a, b)),
    hypot: two((a, b) => norm([a, b])),
  }),
);
