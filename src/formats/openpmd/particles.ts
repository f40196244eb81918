/** Particles from an openPMD species. They stay in the file, which is checked once and then read in slices. */
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { short } from "../../base/numbers.js";
import type { Hdf5Node } from "../hdf5/hdf5.js";
import { checkTotalWeight, inactiveNotes, type ParticleFileOptions, type ParticleRows } from "../particles/rows.js";
import { type Component, openComponent, openVector } from "./records.js";
import { checkSeries, findSpecies } from "./series.js";

const SLICE = 1 << 18;
/** Codes differ by less than this in a species' mass: some take a deuteron for two protons, or add its electron. */
const SPECIES_TOLERANCE = 1e-3;

/** What each value of a component must be. */
interface Rule {
  readonly component: Component;
  holds(value: number): boolean;
  readonly fault: string;
  readonly cure: string;
}

function countParticles(components: readonly Component[], si: boolean, ours: boolean): number {
  const [{ length, place }] = components;
  for (const other of components) {
    if (other.length !== length) {
      const problem = `There are ${other.length} values, and ${length} in ${place}.`;
      throw new InputError(other.place, problem, "Give every record one value for each particle.");
    }
    if (!si && !ours && other.unitSI !== 1) {
      const problem = `The unitSI is ${other.unitSI}, but the scenario is in normalized units.`;
      throw new InputError(other.place, problem, 'Write the scenario with units = "si".');
    }
  }
  if (length > 0 && length <= LIMITS.particles) return length;
  const cure = `Choose a species and an iteration that have from 1 to ${LIMITS.particles}.`;
  throw new InputError(place, `There are ${length} particles.`, cure);
}

function speciesRules(species: Hdf5Node, options: ParticleFileOptions): Rule[] {
  return (["mass", "charge"] as const).flatMap((name) => {
    const component = openComponent(species, name);
    const holds = (value: number): boolean =>
      Math.abs(value - options[name]) <= SPECIES_TOLERANCE * Math.abs(options[name]);
    const fault = `but the scenario's species has a ${name} of ${short(options[name])}`;
    return component ? { component, holds, fault, cure: "Let [species] describe the file's particles." } : [];
  });
}

/** Reads the whole species, so that a fault is found before a run starts. Returns how many are not active. */
function survey(rules: readonly Rule[], count: number, weighting?: Component, status?: Component): number {
  const varies = rules.some(({ component }) => !component.constant);
  let totalWeight = 0;
  let inactive = 0;
  for (let first = 0; first < (varies ? count : 1); first += SLICE) {
    const length = Math.min(SLICE, count - first);
    const weights = weighting?.read(first, length);
    for (const { component, holds, fault, cure } of rules) {
      const values = component === weighting && weights ? weights : component.read(first, length, weights);
      const bad = values.findIndex((value) => !holds(value));
      if (bad < 0) continue;
      const weightless = weights?.[bad] === 0 && !Number.isFinite(values[bad]);
      const value = `${Number(values[bad].toPrecision(6))}${weightless ? " with a weighting of 0" : ""}`;
      throw new InputError(`${component.place}, element ${first + bad}`, `The value is ${value}, ${fault}.`, cure);
    }
    totalWeight += weights?.reduce((sum, weight) => sum + weight, 0) ?? 0;
    inactive += status?.read(first, length).reduce((sum, code) => sum + Number(code !== 0), 0) ?? 0;
  }
  if (weighting) checkTotalWeight(totalWeight, weighting.place);
  return inactive;
}

export function readOpenPmd(root: Hdf5Node, options: ParticleFileOptions): ParticleRows {
  const notes: string[] = [];
  const ours = checkSeries(root, options.si);
  const species = findSpecies(root, options, notes);
  const axes = options.columns.position;
  const momentumAxes = options.columns.velocity.map((name) => name.replace(/^v(?=[xyz]$)/, ""));
  const position = openVector(species, "position", axes, notes);
  const offset = axes.map((axis) => openComponent(species, "positionOffset", axis));
  const momentum = openVector(species, "momentum", momentumAxes, notes);
  const weighting = openComponent(species, "weighting");
  const status = ours ? openComponent(species, "status") : undefined;

  const cure = "Correct or remove that particle.";
  const isWeight = (value: number): boolean => value >= 0 && value < Infinity;
  const rules: Rule[] = [
    ...(weighting ? [{ component: weighting, holds: isWeight, fault: "which is no weight", cure }] : []),
    ...speciesRules(species, options),
    ...[...position, ...offset, ...momentum].flatMap((component) =>
      component ? { component, holds: Number.isFinite, fault: "which is not a finite number", cure } : [],
    ),
  ];
  const components = [...rules.map(({ component }) => component), ...(status ? [status] : [])];
  const count = countParticles(components, options.si, ours);
  notes.push(...inactiveNotes(survey(rules, count, weighting, status), count));
  if (!ours) notes.push("Velocities are the file's momenta divided by the mass, with no Lorentz factor.");
  const timeOffset = (name: string): number => species.child(name)?.numbers("timeOffset")[0] ?? 0;
  if (timeOffset("position") !== timeOffset("momentum"))
    notes.push("The file's positions and momenta are staggered in time, but are taken as simultaneous.");

  const read: ParticleRows["read"] = (first, length) => {
    const weight = weighting?.read(first, length);
    /** The sum of some vector records over `divisor`, with each particle's components together. */
    const interleave = (divisor: number, ...records: (Component | undefined)[][]): Float64Array => {
      const vectors = new Float64Array(length * axes.length);
      for (const record of records) {
        for (const [k, component] of record.entries()) {
          if (!component) continue;
          const values = component.read(first, length, weight);
          for (let i = 0; i < length; i++) vectors[i * axes.length + k] += values[i] / divisor;
        }
      }
      return vectors;
    };
    const state = { position: interleave(1, position, offset), velocity: interleave(options.mass, momentum) };
    return weight ? { ...state, weight } : state;
  };
  return { count, weighted: weighting !== undefined, notes, read };
}
