/** Which slice of the ids a process takes. */
import { InputError } from "../base/errors.js";
import type { IdRange, Shard } from "../study/run/outcome.js";

type Environment = Readonly<Record<string, string | undefined>>;

/** The variables for rank, size and rank on the machine: Open MPI, MPICH and Intel MPI, MVAPICH, and then srun. */
const LAUNCHERS = [
  ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_RANK"],
  ["PMI_RANK", "PMI_SIZE", "MPI_LOCALRANKID"],
  ["MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE", "MV2_COMM_WORLD_LOCAL_RANK"],
  ["SLURM_PROCID", "SLURM_STEP_NUM_TASKS", "SLURM_LOCALID"],
  ["SLURM_PROCID", "SLURM_NTASKS", "SLURM_LOCALID"],
] as const;

function whole(environment: Environment, name: string): number | undefined {
  const text = environment[name];
  if (text === undefined || /^\d+$/.test(text)) return text === undefined ? text : Number(text);
  throw new InputError(name, `"${text}" is not a whole number.`, "Give --shard I/N instead.");
}

function arrayTask(environment: Environment): Shard | undefined {
  const [id, min = 0, max, stride = 1, count] = ["ID", "MIN", "MAX", "STEP", "COUNT"].map((key) =>
    whole(environment, `SLURM_ARRAY_TASK_${key}`),
  );
  if (id === undefined) return undefined;
  const of = max === undefined ? count : (max - min) / stride + 1;
  if (of !== undefined && of === (count ?? of)) return { index: (id - min) / stride, of };
  throw new InputError(
    "--shard auto",
    "The job array's indices are not one even range.",
    "Use a range such as --array=0-7, or give --shard I/N.",
  );
}

/** The tasks of a job array may each have several ranks. */
function fromLauncher(environment: Environment): { shard: Shard; localRank: number } {
  const launcher = LAUNCHERS.find(([rank, size]) => environment[rank] !== undefined && environment[size] !== undefined);
  const task = arrayTask(environment);
  if (!launcher && !task)
    throw new InputError(
      "--shard auto",
      "No variables of Slurm or MPI are set.",
      "Start it with srun, sbatch --array or mpirun, or give --shard I/N.",
    );
  const [rank = 0, size = 1, localRank = whole(environment, "SLURM_LOCALID") ?? 0] = (launcher ?? []).map((name) =>
    whole(environment, name),
  );
  return { shard: { index: (task?.index ?? 0) * size + rank, of: (task?.of ?? 1) * size }, localRank };
}

/** Reads the argument of --shard. With "auto", each process has a subfolder of its own. */
export function parseShard(
  text: string | undefined,
  environment: Environment,
): { shard?: Shard; localRank: number; subfolder: string } {
  if (text === undefined) return { localRank: 0, subfolder: "" };
  const [, index, of] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  const { shard, localRank } = text === "auto" ? fromLauncher(environment) : { shard: { index, of }, localRank: 0 };
  if (!(Number.isInteger(shard.index) && shard.index >= 0 && shard.index < shard.of)) {
    throw new InputError(
      `--shard ${text}`,
      "There is no such shard.",
      "Give I/N with I from 0 to N - 1, as in 0/4, or auto.",
    );
  }
  const subfolder = text === "auto" ? `shard-${shard.index}-of-${shard.of}` : "";
  return { shard, localRank, subfolder };
}

export function rangeOf(count: number, { index, of }: Shard = { index: 0, of: 1 }): IdRange {
  if (of > count)
    throw new InputError("--shard", `${count} particles cannot be split ${of} ways.`, "Use fewer shards.");
  const start = (k: number): number => Number((BigInt(k) * BigInt(count)) / BigInt(of));
  return { first: start(index), count: start(index + 1) - start(index) };
}
