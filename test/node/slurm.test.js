// The environments are those that Slurm 22.05 gave on one node with four GPUs.
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { chooseGpu } from "../../src/node/gpu-choice.js";
import { parseShard } from "../../src/node/shards.js";
import { gyrosav, succeed, text, workspace } from "../support/cli.js";
import { SMALL } from "./study.js";

afterEach(() => vi.unstubAllEnvs());

const BATCH_SCRIPT = { SLURM_JOB_ID: "5", SLURM_LOCALID: "0", SLURM_PROCID: "0" };
const underSrun = (rank, size) => ({
  ...BATCH_SCRIPT,
  SLURM_LOCALID: `${rank}`,
  SLURM_PROCID: `${rank}`,
  SLURM_NTASKS: `${size}`,
  SLURM_STEP_ID: "0",
  SLURM_STEP_NUM_TASKS: `${size}`,
});

/** Task `id` of a submission of the tasks `ids`. */
const task = (id, ids, step = 1) => ({
  ...underSrun(0, 1),
  SLURM_ARRAY_TASK_ID: `${id}`,
  SLURM_ARRAY_TASK_MIN: `${ids[0]}`,
  SLURM_ARRAY_TASK_MAX: `${ids.at(-1)}`,
  SLURM_ARRAY_TASK_STEP: `${step}`,
  SLURM_ARRAY_TASK_COUNT: `${ids.length}`,
});

const RUN = ["run", "s.json", "--backend", "cpu", "--csv"];
const SHARDED = [...RUN, "--out", "job", "--shard", "auto"];

function as(environment, folder, args) {
  for (const [name, value] of Object.entries(environment)) vi.stubEnv(name, value);
  return gyrosav(folder, args);
}

test("tasks that are submitted again keep their shards, and start, go on or are left as they are", async () => {
  const folder = workspace({ "s.json": SMALL });
  const all = [1, 2, 3];
  await succeed(folder, [...RUN, "--out", "whole"]);
  for (const id of [1, 2]) expect((await as(task(id, all), folder, SHARDED)).status).toBe(0);
  // Task 2 was killed before its results were in place, and task 3 never started.
  rmSync(join(folder, "job", "shard-1-of-3", "summary.json"));
  const finished = join(folder, "job", "shard-0-of-3", "particles.h5");
  const { ino } = statSync(finished);

  expect((await as(task(2, [2]), folder, SHARDED)).stderr).toMatch(/goes on from its checkpoint[\s\S]*shard 1 of 3/);
  expect((await as(task(3, [1, 3]), folder, SHARDED)).stderr).toContain("shard 2 of 3");
  expect(await as(task(1, [1, 3]), folder, SHARDED)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("finished already"),
  });
  expect(statSync(finished).ino).toBe(ino);
  expect((await as(task(3, [2, 3]), folder, ["resume", "job", "--shard", "auto"])).stderr).toContain("shard 2 of 3");
  await succeed(folder, ["merge", "job", "--out", "merged", "--csv"]);
  expect(text(folder, "merged", "particles.csv")).toBe(text(folder, "whole", "particles.csv"));

  expect(await as(task(1, [1]), folder, [...SHARDED, "--set", "particles.seed=9"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("already holds results"),
  });
  expect((await as(task(4, [4]), folder, SHARDED)).stderr).toMatch(/3 shards of --array=1-3 .* no part of that/);
  expect(readdirSync(join(folder, "job"))).toEqual(["job-array.json", "shard-0-of-3", "shard-1-of-3", "shard-2-of-3"]);
});

test("a task is placed by an array with a step, and with several ranks", () => {
  const folder = workspace({ "job-array.json": { formatVersion: 1, first: 1, step: 2, tasks: 3, ranks: 2 } });
  mkdirSync(join(folder, "shard-0-of-6"));
  expect(parseShard("auto", { ...task(5, [5]), ...underSrun(1, 2) }, folder).subfolder).toBe("shard-5-of-6");
  expect(() => parseShard("auto", { ...task(2, [2]), ...underSrun(1, 2) }, folder)).toThrow(/--array=1-5:2/);
  expect(() => parseShard("auto", task(5, [5]), folder)).toThrow(/2 process/);
});

test("the folder of a release that remembered no array is read from its shards' names, or refused", () => {
  const folder = workspace();
  mkdirSync(join(folder, "shard-0-of-4"));
  const placed = (id, ids) => parseShard("auto", task(id, ids), folder).subfolder;
  expect([placed(2, [0, 1, 2, 3]), placed(2, [1, 2, 3, 4])]).toEqual(["shard-2-of-4", "shard-1-of-4"]);
  expect([placed(2, [0, 2]), placed(2, [2, 4])]).toEqual(["shard-2-of-4", "shard-1-of-4"]);
  expect(() => placed(2, [2])).toThrow(/Submit the whole array again/);
});

test("a lone task of no earlier array, and a batch script of four tasks without srun, are refused", () => {
  expect(() => parseShard("auto", task(1, [1]), workspace())).toThrow(/Task 1 is alone/);
  expect(() => parseShard("auto", { ...BATCH_SCRIPT, SLURM_NTASKS: "4" }, workspace())).toThrow(/1\/4 of the.*srun/s);
  expect(parseShard("auto", underSrun(0, 4), workspace()).shard).toEqual({ index: 0, of: 4 });
});

const ADDRESSES = ["0000:07:00.0", "0000:46:00.0", "0000:85:00.0", "0000:c7:00.0"];

/** The files of a node with four GPUs, of which it may open `usable`, beside a console's chip and a GPU's sound. */
function node({ usable = 4, layer = true } = {}) {
  const root = workspace();
  const write = (path, content = "") => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), `${content}\n`);
  };
  const devices = [
    ["0000:03:00.0", "0x1a03", "0x030000"],
    ["0000:07:00.1", "0x10de", "0x040300"],
    ...ADDRESSES.map((address) => [address, "0x10de", "0x030200"]),
  ];
  for (const [address, vendor, kind] of devices) {
    write(`sys/bus/pci/devices/${address}/vendor`, vendor);
    write(`sys/bus/pci/devices/${address}/class`, kind);
  }
  for (let k = 0; k < usable; k++) write(`dev/nvidia${k}`);
  if (layer) write("usr/share/vulkan/implicit_layer.d/VkLayer_MESA_device_select.json");
  return root;
}

test.each([
  ["--gpus-per-task=1", { SLURM_JOB_GPUS: "0,1", SLURM_STEP_GPUS: "1", CUDA_VISIBLE_DEVICES: "1" }, 1, "46"],
  ["an array's task", { SLURM_JOB_GPUS: "3", SLURM_STEP_GPUS: "3", CUDA_VISIBLE_DEVICES: "3" }, 0, "c7"],
  ["a batch script", { SLURM_JOB_GPUS: "2", CUDA_VISIBLE_DEVICES: "2" }, undefined, "85"],
  ["--gres=gpu:2", { SLURM_JOB_GPUS: "0,1", SLURM_STEP_GPUS: "0,1", CUDA_VISIBLE_DEVICES: "0,1" }, 1, "46"],
  ["GPUs that are numbered afresh", { SLURM_STEP_GPUS: "2,3", CUDA_VISIBLE_DEVICES: "0,1" }, 1, "c7"],
  ["mpirun's first rank", {}, 0, "07"],
  ["more ranks than GPUs", {}, 6, "85"],
])("%s picks its GPU in words that Mesa 22 knows", (_, environment, localRank, bus) => {
  expect(chooseGpu(environment, localRank, node())).toEqual({
    environment: { DRI_PRIME: `pci-0000_${bus}_00_0`, MESA_VK_DEVICE_SELECT_FORCE_DEFAULT_DEVICE: "1" },
  });
});

test("a GPU that cannot be picked is warned of, and no choice is made where none is needed", () => {
  const given = { SLURM_STEP_GPUS: "2" };
  expect(chooseGpu(given, 0, node({ layer: false })).warning).toMatch(/sees 4 GPUs and cannot pick its own, number 2/);
  expect(chooseGpu({ SLURM_STEP_GPUS: "9" }, 0, node()).warning).toMatch(/Slurm names GPU 9/);
  expect(chooseGpu(given, 0, node({ layer: false, usable: 1 }))).toEqual({ environment: {} });
  expect(chooseGpu({ ...given, DRI_PRIME: "1" }, 0, node())).toEqual({ environment: {} });
  expect(chooseGpu({}, undefined, node())).toEqual({ environment: {} });
});
