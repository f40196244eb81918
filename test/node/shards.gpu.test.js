import { beforeAll, expect, test } from "vitest";
import { parseShard } from "../../src/node/shards.js";
import { gyrosav, rowsIn, succeed, workspace } from "../support/cli.js";
import { expectSame, PARTICLE_FILES, runArgs, STUDY } from "./study.js";

const folder = workspace({ "s.json": { ...STUDY, time: { step: 0.02, steps: 2500 } } });

beforeAll(async () => {
  await succeed(folder, runArgs("whole"));
  for (const index of [0, 1, 2]) await succeed(folder, runArgs(`part${index}`, "--shard", `${index}/3`));
  await succeed(folder, runArgs("other", "--shard", "2/3", "--set", "particles.seed=2"));
});

test("merged shards are what one run gives", async () => {
  await succeed(folder, ["merge", "part2", "part0", "part1", "--out", "merged", "--csv"]);
  expectSame(folder, "merged", "whole", PARTICLE_FILES);
  const [merged, whole] = ["merged", "whole"].map((out) => rowsIn(folder, out, "series.csv"));
  expect(merged).toHaveLength(whole.length);
  for (const [k, row] of whole.entries()) {
    for (const [name, value] of Object.entries(row))
      expect(Number(merged[k][name]), name).toBeCloseTo(Number(value), 6);
  }
});

test.each([
  [["part0", "part2"], /missing: 1\/3/],
  [["part0", "part1", "part1", "part2"], /part1: Shard 1\/3 is repeated/],
  [["part0", "part1", "other"], /other: It differs from part0 in particles.seed/],
  [["whole"], /whole: This is a whole run/],
  [["part0", "nowhere"], /nowhere: It holds no finished result/],
])("%j is refused by name", async (folders, message) => {
  expect(await gyrosav(folder, ["merge", ...folders, "--out", "refused"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test("the tasks of a job array write subfolders, which merge from their parent", async () => {
  const array = { SLURM_ARRAY_TASK_MIN: "1", SLURM_ARRAY_TASK_MAX: "2", SLURM_ARRAY_TASK_COUNT: "2" };
  await Promise.all(
    ["1", "2"].map((id) => succeed(folder, runArgs("job", "--shard", "auto"), { ...array, SLURM_ARRAY_TASK_ID: id })),
  );
  await succeed(folder, ["merge", "job", "--out", "job", "--csv"]);
  expectSame(folder, "job", "whole", PARTICLE_FILES);
});

const array = (ID, MIN, MAX, STEP, COUNT) =>
  Object.fromEntries(
    Object.entries({ ID, MIN, MAX, STEP, COUNT }).map(([key, value]) => [`SLURM_ARRAY_TASK_${key}`, `${value}`]),
  );

test.each([
  [
    { SLURM_PROCID: "5", SLURM_NTASKS: "16", SLURM_STEP_NUM_TASKS: "12", SLURM_LOCALID: "1" },
    5,
    12,
    1,
    "shard-5-of-12",
  ],
  [{ ...array(7, 1, 7, 2, 4), SLURM_PROCID: "0", SLURM_NTASKS: "1", SLURM_LOCALID: "0" }, 3, 4, 0, "shard-3-of-4"],
  [{ ...array(1, 0, 2, 1, 3), SLURM_PROCID: "1", SLURM_NTASKS: "2", SLURM_LOCALID: "1" }, 3, 6, 1, "shard-3-of-6"],
  [
    {
      OMPI_COMM_WORLD_RANK: "3",
      OMPI_COMM_WORLD_SIZE: "4",
      OMPI_COMM_WORLD_LOCAL_RANK: "1",
      SLURM_PROCID: "0",
      SLURM_NTASKS: "4",
    },
    3,
    4,
    1,
    "shard-3-of-4",
  ],
  [{ PMI_RANK: "1", PMI_SIZE: "2", MPI_LOCALRANKID: "1" }, 1, 2, 1, "shard-1-of-2"],
])("%j is shard %i of %i", (environment, index, of, localRank, subfolder) => {
  expect(parseShard("auto", environment, workspace())).toMatchObject({ shard: { index, of }, localRank, subfolder });
});

test("an uneven job array, or no launcher, is refused", () => {
  expect(() => parseShard("auto", array(3, 1, 8, 1, 3), workspace())).toThrow(/not one even range/);
  expect(() => parseShard("auto", {}, workspace())).toThrow(/No variables of Slurm or MPI/);
});
