/** Puts new result files in the place of earlier ones: all of them, or none. */
import { existsSync, mkdtempSync, readdirSync, rmdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { messageOf, RunError } from "../base/errors.js";
import { RECORD_FILE, RESULT_FILES } from "../results/files/names.js";
import { discard, rename } from "./disk.js";

/** The start of the name of a hidden folder, where earlier files wait until the new ones are all in place. */
const ASIDE = ".replaced-";

interface Move {
  readonly from: string;
  readonly to: string;
}

/** A file that could not be replaced. All that were moved before it are back in their places. */
export class ReplaceError extends RunError {}

/** Undoes the moves, the last first. False if one of them cannot be undone. */
function undo(moves: readonly Move[]): boolean {
  try {
    for (const { from, to } of moves.toReversed()) rename(to, from);
    return true;
  } catch {
    return false;
  }
}

/**
 * Moves the files `made` from `staging` into `folder`, and takes away an earlier result's files and `alsoRemoved`.
 * summary.json leaves first and comes last, so that a folder which has one is whole whenever the process dies.
 */
export function replaceResults(
  folder: string,
  staging: string,
  made: readonly string[],
  alsoRemoved: readonly string[],
): void {
  const leftovers = readdirSync(folder)
    .filter((name) => name.startsWith(ASIDE))
    .map((name) => join(folder, name));
  // Files of a result's names may be the user's own, unless its record is there, or was when a process died here.
  const heldResult = leftovers.length > 0 || existsSync(join(folder, RECORD_FILE));
  const earlier = RESULT_FILES.toReversed().filter(
    (name) => existsSync(join(folder, name)) && (heldResult || made.includes(name)),
  );
  const subfolder = earlier.map((name) => join(folder, name)).find((path) => statSync(path).isDirectory());
  if (subfolder) throw new ReplaceError(`${subfolder} is a folder. Earlier results are whole. Move it away`);

  const aside = mkdtempSync(join(folder, ASIDE));
  const moves = [
    ...[...earlier, ...alsoRemoved].map((name) => ({ name, from: join(folder, name), to: join(aside, name) })),
    ...made.map((name) => ({ name, from: join(staging, name), to: join(folder, name) })),
  ];
  for (const [done, { name, from, to }] of moves.entries()) {
    try {
      rename(from, to);
    } catch (error) {
      const problem = `${join(folder, name)} cannot be replaced (${messageOf(error).split(",")[0]}).`;
      const cure = "Close any program that has it open";
      if (!undo(moves.slice(0, done)))
        throw new ReplaceError(
          `${problem} Some of the earlier files could not be put back, and are in ${aside}. ${cure}`,
        );
      rmdirSync(aside);
      throw new ReplaceError(`${problem} Earlier results are whole. ${cure}`);
    }
  }
  for (const path of [aside, ...leftovers]) discard(path);
}
