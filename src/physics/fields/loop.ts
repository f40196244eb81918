/** The field of a circular current loop, with its elliptic integrals from the arithmetic-geometric mean. */
import { type Expr, unary } from "../../base/expr/graph.js";
import { define } from "../../base/expr/parse.js";
import { axis, describedVariant, origin, quantity } from "../keys.js";
import { type FieldKind, localFrame } from "./part.js";

const keys = describedVariant("loop", "The exact field of a thin circular loop of current.", {
  current: quantity.describe("The current, in A. If it is positive, B at the centre points along the axis."),
  radius: quantity.describe("The loop's radius, in m."),
  center: origin.describe("The loop's centre, in m."),
  axis: axis.describe("The direction normal to the loop's plane."),
});

/** Of the arithmetic-geometric mean. They are enough for float64 as near to the wire as a millionth of its radius. */
const ROUNDS = 7;

/** Keeps a constant factor inside. Each round squares c, and would square any factor that was pulled out of it. */
const whole = (value: Expr): Expr => unary("whole", value);

/**
 * The complete elliptic integrals of the parameter m = 1 - k^2, as K = pi / (2 mean) and E = K (1 - m/2 - m^2 S).
 * `mean` and `root` are the arithmetic and geometric means, c is half their last difference over m, and S sums 2^(n-1) c^2.
 */
function ellipticIntegrals(m: Expr, k: Expr): { mean: Expr; S: Expr } {
  const first = define({ k }, { mean: "(1 + k) / 2", root: "sqrt(k)", c: "1 / (4 * mean)", S: "c^2" });
  const parameter = whole(m);
  let round = { mean: whole(first.mean), root: whole(first.root), c: whole(first.c), S: first.S };
  for (let n = 1; n <= ROUNDS; n++) {
    const next = define(
      { ...round, m: parameter, weight: 2 ** n },
      { mean1: "(mean + root) / 2", root1: "sqrt(mean * root)", c1: "m * c^2 / (4 * mean1)", S1: "S + weight * c1^2" },
    );
    round = { mean: whole(next.mean1), root: next.root1, c: whole(next.c1), S: next.S1 };
  }
  return { mean: round.mean, S: round.S };
}

/**
 * B in the frame of a loop of radius `a`, where `C` is mu0 I / pi. These are the usual formulas with E written in
 * terms of K and S, so that nothing cancels near the axis or far from the loop.
 */
function loopField(at: { x: Expr; y: Expr; z: Expr }, a: number, C: number): Expr[] {
  // Alpha and beta are the least and greatest distances to the wire.
  const shape = define(
    { ...at, a, C },
    {
      rho2: "x^2 + y^2",
      rho: "sqrt(rho2)",
      alpha2: "(a - rho)^2 + z^2",
      beta2: "(a + rho)^2 + z^2",
      m: "4 * a * rho / beta2",
      k: "sqrt(alpha2 / beta2)",
    },
  );
  const { Bx, By, Bz } = define(
    { ...shape, ...ellipticIntegrals(shape.m, shape.k) },
    {
      common: "C * pi / (4 * mean * alpha2 * sqrt(beta2))",
      radial: "common * z * 16 * a^2 / beta2 * (1/4 - (1 - m/2) * S)",
      Bx: "radial * x",
      By: "radial * y",
      Bz: "common * (2 * a^2 * (a^2 + z^2 - rho2) / beta2 - (a^2 - rho2 - z^2) * m^2 * S)",
    },
  );
  return [Bx, By, Bz];
}

export const loop: FieldKind<typeof keys> = {
  keys,
  build(spec, { units, place }) {
    const { at, toGlobal } = localFrame(spec, units, place);
    const current = units.value(spec.current, "current", `${place}.current`);
    const radius = units.positive(spec.radius, "length", `${place}.radius`);
    return { B: toGlobal(loopField(at, radius, (units.mu0 * current) / Math.PI)) };
  },
};
