/**
 * Slurm's job arrays. A task that is submitted again is told only of the tasks that came with it: under --array=3 it
 * is task 3 of 1. So the result folder remembers the array that began it.
 */
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";
import { rename } from "./disk.js";

export const SHARD_FOLDER = /^shard-\d+-of-(\d+)$/;
const FILE = "job-array.json";
const FORMAT = 1;
const PLACE = "--shard auto";

/** The task ids first, first + step, ..., each with `ranks` processes. */
export interface JobArray {
  readonly first: number;
  readonly step: number;
  readonly tasks: number;
  readonly ranks: number;
}

/** What Slurm tells a task of the submission that it is part of. */
export interface Submission {
  readonly id: number;
  readonly min: number;
  readonly max: number;
  readonly step: number;
  readonly count: number;
  readonly ranks: number;
}

const lastOf = ({ first, step, tasks }: JobArray): number => first + step * (tasks - 1);

function arrayFlag(array: JobArray): string {
  return `--array=${array.first}-${lastOf(array)}${array.step > 1 ? `:${array.step}` : ""}`;
}

/** The number of shards that the folder's run is split into, or 0 if it has none yet. */
function shardsIn(folder: string): number {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return 0;
  return readdirSync(folder).reduce((most, name) => Math.max(most, Number(SHARD_FOLDER.exec(name)?.[1] ?? 0)), 0);
}

function readJobArray(folder: string): JobArray | undefined {
  const path = join(folder, FILE);
  if (!existsSync(path)) return undefined;
  let stored: Partial<JobArray & { formatVersion: number }>;
  try {
    stored = JSON.parse(readFileSync(path, "utf8")) ?? {};
  } catch {
    // The whole array can always be submitted again, which writes it anew.
    return undefined;
  }
  const { formatVersion = 0, first = -1, step = 0, tasks = 0, ranks = 0 } = stored;
  if (formatVersion > FORMAT)
    throw new InputError(
      path,
      `It has format ${formatVersion}, and this release reads up to ${FORMAT}.`,
      "Upgrade gyrosav.",
    );
  return first >= 0 && step > 0 ? { first, step, tasks, ranks } : undefined;
}

/** All tasks write the same, perhaps at once and from several machines, so each has a partial file of its own. */
export function rememberJobArray(folder: string, array: JobArray): void {
  const partial = join(folder, `.${FILE}.${crypto.randomUUID()}`);
  writeFileSync(partial, `${JSON.stringify({ formatVersion: FORMAT, ...array })}\n`);
  rename(partial, join(folder, FILE));
}

/** The submission as a whole array. Slurm gives a list such as 1,3 the step 1, so it counts as uneven. */
function asWhole({ min, max, step, count, ranks }: Submission): JobArray | undefined {
  return (max - min) / step + 1 === count ? { first: min, step, tasks: count, ranks } : undefined;
}

function holds(array: JobArray, { id, min, max, ranks }: Submission): boolean {
  const isTask = (task: number): boolean =>
    task >= array.first && task <= lastOf(array) && (task - array.first) % array.step === 0;
  return ranks === array.ranks && [id, min, max].every(isTask);
}

function beginArray(submission: Submission, folder: string): JobArray {
  const whole = asWhole(submission);
  if (whole && (whole.tasks > 1 || whole.first === 0)) return whole;
  const problem = whole
    ? `Task ${submission.id} is alone in its job array, and ${folder} holds no shards of an earlier submission.`
    : "The job array's indices are not one even range.";
  throw new InputError(PLACE, problem, "Submit the whole range, such as --array=0-7, or give --shard I/N.");
}

/** The array that a submission is all or part of, where `folder` is the one that holds the shards' own. */
export function arrayOf(submission: Submission, folder: string): JobArray {
  const shards = shardsIn(folder);
  if (shards === 0) return beginArray(submission, folder);
  const whole = asWhole(submission);
  if (whole && whole.tasks * whole.ranks === shards) return whole;

  const remembered = readJobArray(folder);
  if (remembered && remembered.tasks * remembered.ranks === shards) {
    if (holds(remembered, submission)) return remembered;
    throw new InputError(
      PLACE,
      `${folder} holds the ${shards} shards of ${arrayFlag(remembered)} with ${remembered.ranks} process(es) to a task, and this job is no part of that.`,
      "Submit some or all of those tasks, or name another folder.",
    );
  }
  // Release 0.1.0 remembered nothing. Its arrays began at 0 or at 1, and the ids may show which.
  const { ranks } = submission;
  const candidates = [0, 1].map((first) => ({ first, step: 1, tasks: shards / ranks, ranks }));
  const fitting = candidates.filter((array) => Number.isInteger(array.tasks) && holds(array, submission));
  if (fitting.length === 1) return fitting[0];
  throw new InputError(
    PLACE,
    `${folder} holds a run of ${shards} shards, and it is not known which of them task ${submission.id} had.`,
    "Submit the whole array again, which leaves finished shards as they are, or name another folder.",
  );
}
