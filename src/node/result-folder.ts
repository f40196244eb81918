/** A result folder. New files are made in a hidden subfolder and moved in once all are whole, summary.json last. */
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { unpack } from "../formats/container.js";
import { RECORD_FILE, RESULT_FILES } from "../results/files/names.js";
import { RESULT_FORMAT, type Summary } from "../results/summary.js";
import type { About } from "../study/about.js";
import { withLossTimes } from "../study/run/loss-times.js";
import type { IdRange, Outcome, Particles } from "../study/run/outcome.js";
import { CHECKPOINT_FOLDER } from "./checkpoint.js";
import { diskFault, flush } from "./disk.js";
import { lockFolder } from "./lock.js";
import type { WriterThread } from "./writer-thread.js";

const STAGING = ".staging";
/** After a run this long, the results are worth waiting for the disk. */
const DURABLE_SECONDS = 30;

/** Refuses a folder that holds results, unless `force`, and in any case one where an input would be replaced. */
export function checkDestination(folder: string, force: boolean, inputs: readonly string[] = []): void {
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new InputError(folder, "This is a file.", "Give --out a folder.");
  const endangered = inputs.find((path) => RESULT_FILES.some((name) => resolve(folder, name) === path));
  if (endangered)
    throw new InputError(endangered, "This input would be replaced by the results.", "Give --out another folder.");
  const found = [...RESULT_FILES.toReversed(), CHECKPOINT_FOLDER].find((name) => existsSync(join(folder, name)));
  if (!found || force) return;
  const goOn = found === CHECKPOINT_FOLDER ? `Go on with "gyrosav resume ${folder}", give` : "Give";
  throw new InputError(
    folder,
    `It already holds results (${found}).`,
    `${goOn} --out another folder, or replace them with --force.`,
  );
}

/** Runs `action` with the folder made and locked. `cure` ends the message of a disk fault. */
export async function inFolder<T>(folder: string, cure: string, action: () => Promise<T>): Promise<T> {
  let unlock: (() => void) | undefined;
  try {
    mkdirSync(folder, { recursive: true });
    unlock = await lockFolder(folder);
    return await action();
  } catch (error) {
    throw diskFault(error, folder, cure);
  } finally {
    unlock?.();
  }
}

/** Writes the result that `produce` gives, whose particles it passes to `deliver` on the way. */
export async function publishResult(
  folder: string,
  writer: WriterThread,
  { about, range, csv }: { about: About; range: IdRange; csv: boolean },
  produce: (deliver: (step: number, particles: Particles) => Promise<void>) => Promise<Outcome>,
): Promise<Summary> {
  const staging = resolve(folder, STAGING);
  rmSync(staging, { recursive: true, force: true });
  mkdirSync(staging);
  try {
    writer.open(staging, about, range, csv);
    const summary = await writer.finish(await produce(writer.write));
    const made = RESULT_FILES.filter((name) => existsSync(join(staging, name)));
    if (summary.timing.totalSeconds > DURABLE_SECONDS) for (const name of made) flush(join(staging, name));
    // Files of these names are an earlier result's only if its record is there.
    if (existsSync(join(folder, RECORD_FILE)))
      for (const name of RESULT_FILES.toReversed()) rmSync(join(folder, name), { force: true });
    for (const name of made) renameSync(join(staging, name), join(folder, name));
    return summary;
  } finally {
    await writer.stop();
    rmSync(staging, { recursive: true, force: true });
  }
}

export function readOutcome(folder: string): Outcome {
  const summary = join(folder, "summary.json");
  const record = join(folder, RECORD_FILE);
  if (!existsSync(summary) || !existsSync(record)) {
    const unfinished = existsSync(join(folder, CHECKPOINT_FOLDER));
    throw new InputError(
      folder,
      "It holds no finished result.",
      unfinished ? `Finish it with "gyrosav resume ${folder}".` : "Name a folder that a run wrote.",
    );
  }
  const version = Number(/"formatVersion":\s*(\d+)/.exec(readFileSync(summary, "utf8"))?.[1]);
  if (version > RESULT_FORMAT)
    throw new InputError(
      summary,
      `It has format ${version}, and this release reads up to ${RESULT_FORMAT}.`,
      "Upgrade gyrosav.",
    );
  return withLossTimes(unpack(readFileSync(record), record, `Write it again with "gyrosav resume ${folder}".`));
}
