import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { CONSTANTS, isQuantity, parseQuantity, unitFactor } from "../../src/base/units.js";

test.each([
  ["80 keV", "energy", 1.2817413072e-14],
  ["1eV", "temperature", 1.602176634e-19],
  ["300 K", "temperature", 4.141947e-21],
  ["3 RE", "length", 19113600],
  ["2e", "charge", 3.204353268e-19],
  ["−1 e", "charge", -1.602176634e-19],
  ["4 amu", "mass", 6.64215627568e-27],
  ["0.05 c", "velocity", 14989622.9],
  ["2 km s^-1", "velocity", 2000],
  ["5 kV/cm", "electricField", 5e5],
  ["30°", "angle", Math.PI / 6],
  ["8e22 A m^2", "dipoleMoment", 8e22],
  ["8D+22 A·m²", "dipoleMoment", 8e22],
  ["2 eV/T", "magneticMoment", 3.204353268e-19],
  ["2.5 kG", "magneticField", 0.25],
  ["1 MA", "current", 1e6],
  ["20\u00a0nT", "any", 2e-8],
])("%s is a %s", (text, dimension, expected) => {
  expect(parseQuantity(text, dimension, "key") / expected).toBeCloseTo(1, 14);
  expect(isQuantity(text)).toBe(true);
});

test.each(["20 us", "20 \u00b5s", "20\u03bcs", "0.02 ms"])("%s is exactly 2e-5 s", (text) => {
  expect(parseQuantity(text, "time", "key")).toBe(2e-5);
});

test.each([
  ["80", "energy", /has no unit/],
  ["80 kev", "energy", /Did you mean "keV"/],
  ["3.5 mev", "energy", /"meV" or "MeV"/],
  ["300 K", "energy", /unit of temperature, not of energy/],
  ["1,5 m", "length", /decimal point/],
  ["1 000 m", "length", /thousands/],
  ["1e999 m", "length", /too large/],
  ["2 m", "none", /pure number/],
  ["fast", "velocity", /does not start with a number/],
])("%s is refused as a %s", (text, dimension, message) => {
  expect(() => parseQuantity(text, dimension, "key")).toThrow(message);
});

test("formulas and bare numbers are not quantities", () => {
  expect(["2", "2e3", "2 * m", "2*c", "2 ^ e", "2 m*", "2 * x", "m", "1 / s"].filter(isQuantity)).toEqual([]);
});

test("a unit has a factor only in its own dimension", () => {
  expect(unitFactor("mm", "length")).toBe(1e-3);
  expect(unitFactor("mm", "time")).toBeUndefined();
});

test("the masses have CODATA's ratios", () => {
  expect(CONSTANTS.protonMass / CONSTANTS.electronMass).toBeCloseTo(1836.152673426, 6);
  expect(CONSTANTS.deuteronMass / CONSTANTS.amu).toBeCloseTo(2.013553212544, 9);
  expect(CONSTANTS.tritonMass / CONSTANTS.amu).toBeCloseTo(3.01550071597, 9);
  expect(CONSTANTS.alphaMass / CONSTANTS.amu).toBeCloseTo(4.001506179129, 9);
});

test("any text gives a finite number or an InputError", () => {
  const text = fc.string({ unit: fc.constantFrom(..."0123456789.,eEd+-− kmsVT/^µ") });
  const property = fc.property(text, (typed) => {
    try {
      return Number.isFinite(parseQuantity(typed, "any", "key"));
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
