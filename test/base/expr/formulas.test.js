import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../src/base/errors.js";
import { derivative } from "../../../src/base/expr/derivative.js";
import { isZero } from "../../../src/base/expr/graph.js";
import { toProgram } from "../../../src/base/expr/program.js";
import { parse, points, smoothFormulas, valueAt } from "./formulas.js";

test.each([
  ["-x^2", -4],
  ["2^3^2", 512],
  ["2**-x", 0.25],
  ["x / y * z", 10 / 3],
  ["x - y - z", -6],
  ["(-x)^3", -8],
  ["(-x)^y", -8],
  ["1.5D2 − x", 148],
  ["max(x, y) + abs(-z) + heaviside(x)", 9],
  ["arctan(1) * 4 / pi", 1],
])("%s is %d at (2, 3, 5)", (text, value) => {
  expect(valueAt(parse(text), [2, 3, 5])).toBeCloseTo(value, 13);
});

test.each([
  ["sqr(x)", /no function "sqr".*Did you mean "sqrt"/],
  ["2x", /character 2.*product with \*/],
  ["(x + 1", /Expected "\)"/],
  ["x / 0", /division by zero/],
  ["constructor", /not defined/],
  ["x); process.exit(", /Expected an operator/],
  [`${"(".repeat(500)}x${")".repeat(500)}`, /nests more than/],
  ["x+".repeat(20_000), /the limit is/],
])("a bad formula is refused with its cause (%#)", (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test("any text gives a formula or a named error", () => {
  const pieces = fc.array(
    fc.oneof(
      fc.constantFrom(..."xyz+-*/^(),.e 0129", "sin(", "atan2(", "1e308", "pi"),
      fc.string({ unit: "binary", maxLength: 1 }),
    ),
  );
  const outcome = (text) => {
    try {
      return toProgram([derivative(parse(text), 0)]).outputs.length === 1;
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(
    fc.property(pieces, (parts) => outcome(parts.join(""))),
    { seed: 2, numRuns: 5000 },
  );
});

test("symbolic derivatives match differences", () => {
  const matches = (text, point, k) => {
    const f = parse(text);
    const at = (offset) => valueAt(f, point.with(k, point[k] + offset * 1e-4));
    const difference = (8 * (at(1) - at(-1)) - (at(2) - at(-2))) / 12e-4;
    expect(Math.abs(valueAt(derivative(f, k), point) - difference)).toBeLessThan(1e-8 * (1 + Math.abs(difference)));
  };
  fc.assert(fc.property(smoothFormulas, points, fc.nat(2), matches), { seed: 3, numRuns: 1000 });
});

test("common parts are shared, and structural zeros removed", () => {
  const f = parse("sqrt(x^2 + y^2) * sin(sqrt(y^2 + x^2)) + 0 * z");
  expect(toProgram([f]).instructions.filter(({ op }) => op === "sqrt")).toHaveLength(1);
  expect(isZero(derivative(f, 2))).toBe(true);
});
