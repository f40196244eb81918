/** Finds one species at one iteration in an openPMD 1.x file. */
import { InputError } from "../../base/errors.js";
import { suggest } from "../../base/suggest.js";
import type { Hdf5Node } from "../hdf5/hdf5.js";
import { quote } from "../text/cells.js";

/** The newest `gyrosavFormatVersion` that can be read. */
const FORMAT_VERSION = 1;

/** Checks the file's versions and units, and returns whether gyrosav wrote it. */
export function checkSeries(root: Hdf5Node, si: boolean): boolean {
  const standard = root.text("openPMD");
  if (standard === undefined) {
    const cure = "Save the particles as openPMD 1.1, or as a text table with the columns x,y,z,vx,vy,vz.";
    throw new InputError(root.place, 'The file is HDF5, but it has no "openPMD" attribute.', cure);
  }
  if (!standard.startsWith("1.")) {
    throw new InputError(root.place, `The file follows openPMD ${quote(standard)}.`, "Save it as openPMD 1.0 or 1.1.");
  }
  const [version = FORMAT_VERSION] = root.numbers("gyrosavFormatVersion");
  if (!(version <= FORMAT_VERSION)) {
    const problem = `The file has format version ${version}, and this gyrosav reads up to ${FORMAT_VERSION}.`;
    throw new InputError(root.place, problem, "Upgrade gyrosav.");
  }
  const theirs = root.text("gyrosavUnits");
  const ours = si ? "si" : "normalized";
  if (theirs !== undefined && theirs !== ours) {
    const problem = `The file was written with units = ${quote(theirs)}, but the scenario has units = "${ours}".`;
    throw new InputError(root.place, problem, "Use the units of the run that wrote it.");
  }
  return root.text("software") === "gyrosav";
}

function findIteration(root: Hdf5Node, wanted: number | undefined, notes: string[]): Hdf5Node {
  const data = root.child("data");
  const particlesPath = root.text("particlesPath") ?? "particles";
  const iterations = (data?.keys() ?? [])
    .filter((name) => /^\d+$/.test(name))
    .map((name) => ({ index: Number(name), particles: data?.member(name)?.child(particlesPath) }))
    .flatMap(({ index, particles }) => (particles?.keys().length ? { index, particles } : []))
    .sort((a, b) => a.index - b.index);
  const last = iterations.at(-1);
  if (!last) throw new InputError(root.place, "The file holds no particles.", "Choose one that has a species in it.");
  if (wanted === undefined) {
    if (iterations.length > 1) {
      notes.push(`Iteration ${last.index} is read, the last of ${iterations.length}. Set iteration for another.`);
    }
    return last.particles;
  }
  const found = iterations.find(({ index }) => index === wanted);
  if (found) return found.particles;
  const indices = iterations.map(({ index }) => index);
  const choices = indices.length > 12 ? [...indices.slice(0, 10), "...", last.index] : indices;
  const problem = `${root.place} has no particles at iteration ${wanted}.`;
  throw new InputError("particles.iteration", problem, `Use one of: ${choices.join(", ")}.`);
}

export function findSpecies(
  root: Hdf5Node,
  { species, iteration }: { species?: string; iteration?: number },
  notes: string[],
): Hdf5Node {
  const particles = findIteration(root, iteration, notes);
  const names = particles.keys();
  if (species === undefined && names.length > 1) {
    const cure = `Set particles.species to one of: ${names.join(", ")}.`;
    throw new InputError(particles.place, `There are ${names.length} species.`, cure);
  }
  const name = species ?? names[0];
  const found = names.includes(name) ? particles.member(name) : undefined;
  if (found) return found;
  throw new InputError("particles.species", `${particles.place} has no species ${quote(name)}.`, suggest(name, names));
}
