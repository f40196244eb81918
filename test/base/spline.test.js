import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { fitSpline, sampleSpline } from "../../src/base/spline.js";

const { cases } = JSON.parse(readFileSync(new URL("../fixtures/input/scipy-splines.json", import.meta.url), "utf8"));

function sample(spline, at) {
  const io = Float64Array.of(...at, 0);
  sampleSpline(spline, io);
  return [...io];
}

test.each(cases)("matches SciPy on $nodes nodes, periodic $periodic", ({ nodes, periodic, values, points }) => {
  const spline = fitSpline(Float64Array.from(values), nodes, periodic);
  for (const { at, expected } of points) {
    expect(sample(spline, at)).toEqual(expected.map((value) => expect.closeTo(value, 11)));
  }
});

test("reproduces a cubic, at the last node and past the ends too", () => {
  const f = (u, v) => u ** 3 - 2 * u * v ** 3 + v;
  const values = Float64Array.from({ length: 35 }, (_, i) => f(i % 7, Math.floor(i / 7)));
  const spline = fitSpline(values, [7, 5]);
  expect(spline.cells).toEqual([6, 4]);
  expect(spline.coefficients.length).toBe(9 * 7);
  const coordinate = fc.integer({ min: -4, max: 28 }).map((quarters) => quarters / 4);
  const property = fc.property(coordinate, coordinate, (u, v) => {
    const exact = [f(u, v), 3 * u ** 2 - 2 * v ** 3, 1 - 6 * u * v ** 2];
    expect(sample(spline, [u, v])).toEqual(exact.map((value) => expect.closeTo(value, 8)));
  });
  fc.assert(property, { seed: 1, examples: [[6, 4]] });
});

test("a structured clone shares the coefficients", () => {
  const spline = fitSpline(Float64Array.of(1, 2), [2]);
  structuredClone(spline).coefficients.fill(7);
  expect(sample(spline, [0.5])[0]).toBeCloseTo(7, 14);
});
