/** Which slice of the ids a process takes. */
import { InputError } from "../base/errors.js";
import type { IdRange, Shard } from "../study/run/outcome.js";
import { arrayOf, type JobArray, type Submission } from "./job-array.js";

type Environment = Readonly<Record<string, string | undefined>>;

/** The variables for rank, size and rank on the machine: Open MPI, MPICH and Intel MPI, MVAPICH, and then srun. */
const LAUNCHERS = [
  ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_RANK"],
  ["PMI_RANK", "PMI_SIZE", "MPI_LOCALRANKID"],
  ["MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_LOCAL_RANK"],
  ["SLURM_PROCID", "SLURM_STEP_NUM_TASKS", "SLURM_LOCALID"],
  ["SLURM_PROCID", "SLURM_NTASKS", "SLURM_LOCALID"],
] as const;

/** Where a process stands among all of a run's. */
export interface Placement {
  readonly shard?: Shard;
  /** Among the processes that a launcher started on its machine. */
  readonly localRank?: number;
  /** Its own folder within the run's, or "". */
  readonly subfolder: string;
  readonly array?: JobArray;
}

function whole(environment: Environment, name: string): number | undefined {
  const text = environment[name];
  if (text === undefined) return undefined;
  if (/^\d+$/.test(text)) return Number(text);
  throw new InputError(name, `"${text}" is not a whole number.`, "Give --shard I/N instead.");
}

interface Ranks {
  readonly rank: number;
  readonly size: number;
  readonly localRank: number;
}

function ranksOf(environment: Environment): Ranks | undefined {
  const names = LAUNCHERS.find(([rank, size]) => environment[rank] !== undefined && environment[size] !== undefined);
  if (!names) return undefined;
  const [rank = 0, size = 1, localRank = whole(environment, "SLURM_LOCALID") ?? 0] = names.map((name) =>
    whole(environment, name),
  );
  // Slurm tells a batch script that it is task 0 of the job's, though it starts no others. Only srun sets a step's size.
  const isBatchScript = names[1] === "SLURM_NTASKS" && environment.SLURM_JOB_ID !== undefined && rank === 0;
  if (isBatchScript && size > 1) {
    throw new InputError(
      "--shard auto",
      `The job has ${size} tasks, but only this process was started, so it would push 1/${size} of the particles.`,
      'Write "srun gyrosav ..." in the script, or leave --shard out.',
    );
  }
  return { rank, size, localRank };
}

function submissionOf(environment: Environment, ranks: number): Submission | undefined {
  const read = (key: string): number | undefined => whole(environment, `SLURM_ARRAY_TASK_${key}`);
  const id = read("ID");
  if (id === undefined) return undefined;
  const min = read("MIN") ?? 0;
  const step = read("STEP") ?? 1;
  const max = read("MAX") ?? min + step * ((read("COUNT") ?? Number.NaN) - 1);
  return { id, min, max, step, count: read("COUNT") ?? (max - min) / step + 1, ranks };
}

/** The tasks of a job array may each have several ranks. */
function fromLauncher(environment: Environment, folder: string): Placement {
  const ranks = ranksOf(environment);
  const { rank, size, localRank } = ranks ?? { rank: 0, size: 1, localRank: 0 };
  const submission = submissionOf(environment, size);
  if (!ranks && !submission)
    throw new InputError(
      "--shard auto",
      "No variables of Slurm or MPI are set.",
      "Start it with srun, sbatch --array or mpirun, or give --shard I/N.",
    );
  const array = submission && arrayOf(submission, folder);
  const task = submission && array ? (submission.id - array.first) / array.step : 0;
  const shard = { index: task * size + rank, of: (array?.tasks ?? 1) * size };
  return { shard, localRank, subfolder: `shard-${shard.index}-of-${shard.of}`, array };
}

function asGiven(text: string): Placement {
  const [, index, of] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  return { shard: { index, of }, subfolder: "" };
}

/** Reads the argument of --shard. With "auto", each process has a subfolder of its own in `folder`. */
export function parseShard(text: string | undefined, environment: Environment, folder: string): Placement {
  if (text === undefined) return { subfolder: "" };
  const placement = text === "auto" ? fromLauncher(environment, folder) : asGiven(text);
  const { index, of } = placement.shard as Shard;
  if (Number.isInteger(index) && index >= 0 && index < of) return placement;
  throw new InputError(
    `--shard ${text}`,
    "There is no such shard.",
    "Give I/N with I from 0 to N - 1, as in 0/4, or auto.",
  );
}

export function rangeOf(count: number, { index, of }: Shard = { index: 0, of: 1 }): IdRange {
  if (of > count)
    throw new InputError("--shard", `${count} particles cannot be split ${of} ways.`, "Use fewer shards.");
  const start = (k: number): number => Number((BigInt(k) * BigInt(count)) / BigInt(of));
  return { first: start(index), count: start(index + 1) - start(index) };
}
