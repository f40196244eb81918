/** An openPMD file: its versions, and its iterations in each of their encodings. */
import { InputError } from "../../base/errors.js";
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
  if (!/^[12]\./.test(standard)) {
    throw new InputError(root.place, `The file follows openPMD ${quote(standard)}.`, "Save it as openPMD 1 or 2.");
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

interface Iteration {
  readonly index: number;
  readonly group: Hdf5Node | undefined;
}

function iterationsOf(root: Hdf5Node): Iteration[] {
  const [above, below] = (root.text("basePath") ?? "/data/%T/").split("%T");
  const base = root.child(above);
  if (!base) return [];
  // In HDF5 a variable-based file has one iteration, with no group of its own. So has a base path with no %T.
  if (below === undefined || root.text("iterationEncoding") === "variableBased") {
    return [{ index: base.numbers("snapshot")[0] ?? 0, group: base }];
  }
  return base
    .keys()
    .filter((name) => /^\d+$/.test(name))
    .map((name) => ({ index: Number(name), group: base.member(name)?.child(below) }))
    .sort((a, b) => a.index - b.index);
}

/** Whether any iteration has particles, or meshes. */
export function holds(root: Hdf5Node, contents: "particles" | "meshes"): boolean {
  const path = root.text(`${contents}Path`) ?? contents;
  return iterationsOf(root).some(({ group }) => group?.child(path)?.keys().length);
}

/**
 * The group of particles or of meshes at the iteration `wanted`, or else at the last that has any.
 * `key` is the scenario's key that chooses the iteration.
 */
export function findIteration(
  root: Hdf5Node,
  contents: "particles" | "meshes",
  wanted: number | undefined,
  key: string,
  notes: string[],
): Hdf5Node {
  const path = root.text(`${contents}Path`) ?? contents;
  const iterations = iterationsOf(root).flatMap(({ index, group }) => {
    const held = group?.child(path);
    return held?.keys().length ? { index, held } : [];
  });
  const last = iterations.at(-1);
  if (!last) throw new InputError(root.place, `The file holds no ${contents}.`, "Choose one that has some.");
  if (wanted === undefined) {
    if (iterations.length > 1) {
      notes.push(`Iteration ${last.index} is read, the last of ${iterations.length}. Set iteration for another.`);
    }
    return last.held;
  }
  const found = iterations.find(({ index }) => index === wanted);
  if (found) return found.held;
  const indices = iterations.map(({ index }) => index);
  const choices = indices.length > 12 ? [...indices.slice(0, 10), "...", last.index] : indices;
  const problem = `${root.place} has no ${contents} at iteration ${wanted}.`;
  throw new InputError(key, problem, `Use one of: ${choices.join(", ")}.`);
}
