import { expect, test } from "vitest";
import { observedOrder } from "../../../src/cli/paper/analysis.js";
import { globalError, referenceSolution } from "../../../src/cli/paper/reference.js";
import { CASES } from "./problems.js";

test.each(CASES)("the reference of Problem $problem at $value agrees with SciPy's", ({ system, state }) => {
  expect(globalError(referenceSolution(system, 1, 2), state)).toBeLessThan(1e-11);
});

test("the global error is the sum of two relative errors", () => {
  expect(globalError(Float64Array.of(3, 5, 0, 1), Float64Array.of(3, 4, 0, 2))).toBeCloseTo(1 / 5 + 1 / 2, 15);
});

test("an observed order leaves out rounding, failures and saturated errors", () => {
  const order = (errors) => observedOrder(errors.map((error, k) => ({ h: 2 ** -k, error })));
  expect(order([Number.NaN, 1e-3, 1.6e-9, 1e-10, 3e-14, 5e-14])).toBeCloseTo(4, 12);
  expect(order([1.5, 1.9, 1.4])).toBeNaN();
  expect(order([1e-6, 1e-14])).toBeNaN();
});
