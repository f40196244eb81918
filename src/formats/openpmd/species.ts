/** Finds one species at one iteration of an openPMD file. */
import { InputError } from "../../base/errors.js";
import { suggest } from "../../base/suggest.js";
import type { Hdf5Node } from "../hdf5/hdf5.js";
import { quote } from "../text/cells.js";
import { findIteration } from "./series.js";

const isSpecies = (group: Hdf5Node | undefined): boolean => group?.keys().includes("position") ?? false;

/**
 * The path of each species below the group of particles, by its name. In the BeamPhysics extension that group may be
 * the species itself, or may hold named bunches that hold the species.
 */
function speciesPaths(particles: Hdf5Node): Map<string, string> {
  if (isSpecies(particles)) return new Map([[particles.text("speciesType") ?? "particles", "."]]);
  const paths = particles.keys().flatMap((name) => {
    const group = particles.member(name);
    if (!group || isSpecies(group)) return name;
    const inside = group.keys().filter((inner) => isSpecies(group.member(inner)));
    return inside.length > 0 ? inside.map((inner) => `${name}/${inner}`) : name;
  });
  return new Map(paths.map((path) => [path, path]));
}

export function findSpecies(
  root: Hdf5Node,
  { species, iteration }: { species?: string; iteration?: number },
  notes: string[],
): Hdf5Node {
  const particles = findIteration(root, "particles", iteration, "particles.iteration", notes);
  const paths = speciesPaths(particles);
  const names = [...paths.keys()];
  if (species === undefined && names.length > 1) {
    const cure = `Set particles.species to one of: ${names.join(", ")}.`;
    throw new InputError(particles.place, `There are ${names.length} species.`, cure);
  }
  const name = species ?? names[0];
  const path = paths.get(name);
  const found = path === undefined ? undefined : particles.required(path);
  if (found) return found;
  throw new InputError("particles.species", `${particles.place} has no species ${quote(name)}.`, suggest(name, names));
}
