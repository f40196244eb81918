/** What a file says of its particles' mass and charge, against the scenario's species. */
import { InputError } from "../../base/errors.js";
import { short } from "../../base/numbers.js";
import { CONSTANTS } from "../../base/units.js";
import { quote } from "../text/cells.js";
import type { ParticleFileOptions } from "./rows.js";

/** Codes differ by less than this in a species' mass: some take a deuteron for two protons, or add its electron. */
const TOLERANCE = 1e-3;
/** A mass number, or a constant given to two digits, is off by less than this. */
const ROUGH_TOLERANCE = 1e-2;

export const SPECIES_CURE = "Let [species] describe the file's particles; a run has one species.";

const { amu, e, electronMass, protonMass, deuteronMass, tritonMass, alphaMass } = CONSTANTS;
const MUON_MASS = 206.768283 * electronMass;

/** The mass in kg and the charge in e, by the name in lower case. */
const NAMED: ReadonlyMap<string, readonly [mass: number, charge: number]> = new Map([
  ["electron", [electronMass, -1]],
  ["positron", [electronMass, 1]],
  ["muon", [MUON_MASS, -1]],
  ["antimuon", [MUON_MASS, 1]],
  ["proton", [protonMass, 1]],
  ["antiproton", [protonMass, -1]],
  ["deuteron", [deuteronMass, 1]],
  ["triton", [tritonMass, 1]],
  ["alpha", [alphaMass, 2]],
  ["h-", [protonMass + 2 * electronMass, -1]],
  ["h2+", [2 * protonMass + electronMass, 1]],
  ["neutron", [1.008665 * amu, 0]],
  ["photon", [0, 0]],
]);

export function agrees(value: number, expected: number, tolerance = TOLERANCE): boolean {
  return Math.abs(value - expected) <= tolerance * Math.abs(expected);
}

/** Also true of `expected` as a person rounds it, such as 1.6e-19 for the elementary charge. */
export function agreesAsTyped(value: number, expected: number): boolean {
  if (agrees(value, expected)) return true;
  const isRounded = [1, 2, 3].some((digits) => Number(expected.toPrecision(digits)) === value);
  return isRounded && agrees(value, expected, ROUGH_TOLERANCE);
}

/**
 * Refuses particles whose name shows that they are not the scenario's, and returns whether the name told anything.
 * An isotope is written as openPMD does, "#3He", which leaves its charge open.
 */
export function checkSpeciesName(name: string, { si, mass, charge }: ParticleFileOptions, place: string): boolean {
  const named = NAMED.get(
    name
      .toLowerCase()
      .replace(/^anti[-_ ]/, "anti")
      .replace(/s$/, ""),
  );
  const massNumber = /^#(\d+)[A-Z][a-z]?$/.exec(name)?.[1];
  if (!si || (!named && !massNumber)) return false;
  const fits = named
    ? agrees(named[0], mass) && agrees(named[1] * e, charge)
    : Math.round(mass / amu) === Number(massNumber);
  if (fits) return true;
  const ours = `a mass of ${short(mass)} kg and a charge of ${short(charge / e)} e`;
  throw new InputError(place, `The species is ${quote(name)}, but the scenario's has ${ours}.`, SPECIES_CURE);
}
