import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.js";
import { CONSTANTS, isQuantity, parseQuantity, unitFactor } from "../../src/base/units.js";
import { Units } from "../../src/physics/units.js";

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

const [ELEMENTARY, BOLTZMANN, DALTON] = [1.602176634e-19, 1.380649e-23, 1.66053906892e-27];
const PREFIXES = { f: 1e-15, p: 1e-12, n: 1e-9, u: 1e-6, m: 1e-3, c: 1e-2, k: 1e3, M: 1e6, G: 1e9 };

/** A unit, its synonyms, its value in SI, and the prefixes that it takes. */
test.each([
  ["length", "m", 1, "numck"],
  ["length", "meter meters metre metres", 1, ""],
  ["length", "RE Re R_E", 6371200, ""],
  ["length", "in", 0.0254, ""],
  ["time", "s", 1, "fpnum"],
  ["time", "min", 60, ""],
  ["time", "h", 3600, ""],
  ["velocity", "m/s", 1, "mck"],
  ["velocity", "mm/us", 1e-3 / 1e-6, ""],
  ["velocity", "cm/us", 1e-2 / 1e-6, ""],
  ["velocity", "c", 299792458, ""],
  ["energy", "eV", ELEMENTARY, "umkMG"],
  ["energy", "J", 1, ""],
  ["energy", "erg", 1e-7, ""],
  ["temperature", "eV", ELEMENTARY, "umkMG"],
  ["temperature", "K", BOLTZMANN, "umkM"],
  ["temperature", "J", 1, ""],
  ["mass", "kg", 1, ""],
  ["mass", "g", 1e-3, ""],
  ["mass", "u amu Da", DALTON, ""],
  ["mass", "me", 9.1093837139e-31, ""],
  ["mass", "mp", 1.67262192595e-27, ""],
  ["charge", "C", 1, "fpnum"],
  ["charge", "e", ELEMENTARY, ""],
  ["magneticField", "T", 1, "pnum"],
  ["magneticField", "tesla", 1, ""],
  ["magneticField", "G", 1e-4, "mk"],
  ["magneticField", "gauss", 1e-4, ""],
  ["electricField", "V/m", 1, "umkM"],
  ["electricField", "V/cm", 100, "k"],
  ["electricField", "V/mm", 1000, "k"],
  ["voltage", "V", 1, "umkM"],
  ["voltage", "volt volts", 1, ""],
  ["current", "A", 1, "umkM"],
  ["angle", "rad", 1, "m"],
  ["angle", "radian radians", 1, ""],
  ["angle", "deg ° degree degrees", Math.atan(1) / 45, ""],
  ["dipoleMoment", "A·m² J/T", 1, ""],
  ["magneticMoment", "eV/T", ELEMENTARY, "kM"],
  ["magneticMoment", "eV/G", ELEMENTARY / 1e-4, "kM"],
])("the %s in %s is %d in SI, in a scenario and in a file", (dimension, symbols, value, prefixes) => {
  const multiples = [...prefixes].map((prefix) => [prefix + symbols, PREFIXES[prefix] * value]);
  for (const [symbol, exact] of [...symbols.split(" ").map((symbol) => [symbol, value]), ...multiples]) {
    expect(parseQuantity(`2.5e1 ${symbol}`, dimension, "key") / exact, symbol).toBeCloseTo(25, 13);
    expect(unitFactor(symbol, dimension) / exact, symbol).toBeCloseTo(1, 14);
  }
});

test("a pure number is itself", () => {
  expect(parseQuantity("-2.5e1", "none", "key")).toBe(-25);
});

test.each([
  [{ name: "electron" }, -1, 5.485799090441e-4],
  [{ name: "positron" }, 1, 5.485799090441e-4],
  [{ name: "proton" }, 1, 1.0072764665789],
  [{ name: "deuteron" }, 1, 2.013553212544],
  [{ name: "triton" }, 1, 3.01550071597],
  [{ name: "alpha" }, 2, 4.001506179129],
  [{ charge: "-6 e", mass: "12 amu" }, -6, 12],
])("the species %j has the charge %d e and the mass %d u", (species, charge, mass) => {
  const units = new Units({ units: "si", species });
  expect([units.charge / ELEMENTARY, units.mass / DALTON / mass]).toEqual([
    expect.closeTo(charge, 13),
    expect.closeTo(1, 9),
  ]);
});

test("normalized units have q = m = mu0 = 1, and every kind of quantity keeps its value", () => {
  expect(new Units({ units: "normalized" })).toMatchObject({ charge: 1, mass: 1, mu0: 1 });
  const units = new Units({ units: "si", species: { name: "proton" } });
  expect(units.mu0 / (4e-7 * Math.PI)).toBeCloseTo(1, 9);
  for (const kind of ["bound", "value", "positive", "nonNegative"])
    expect(units[kind]("3 cm", "length", "key")).toBe(0.03);
  expect(units.vector([-2, "5", "7 km"], "length", "key")).toEqual([-2, 5, 7000]);
  expect(["-inf", "inf"].map((text) => units.bound(text, "length", "key"))).toEqual([-Infinity, Infinity]);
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
