// Real processes, really stopped.
import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as h5 from "h5wasm/node";
import { beforeAll, expect, test } from "vitest";
import { readIndex } from "../../src/node/checkpoint.js";
import {
  CLI,
  gyrosav,
  launch,
  start,
  succeed,
  summaryIn,
  text,
  until,
  withFault,
  withStop,
  workspace,
} from "../support/cli.js";
import { nonEmpty } from "../support/runs.js";
import { expectSame, PARTICLE_FILES, runArgs, STUDY } from "./study.js";

const OFTEN = ["--checkpoint-interval", "0"];
const folder = workspace({ "s.json": STUDY, "in.csv": "x,y,z,vx,vy,vz\n0,0,0,1,0,0\n" });
beforeAll(() => succeed(folder, runArgs("whole")));

/** The share of the run that its checkpoint holds. */
function saved(out) {
  const done = readIndex(join(folder, out)).heads.reduce((sum, { count, step }) => sum + count * step, 0);
  return done / (STUDY.particles.count * STUDY.time.steps);
}

/** Sends `signal` within the second of the three batches. */
async function interrupt(out, args, signal) {
  const result = await gyrosav(folder, [...args, ...OFTEN], withStop(signal, "ids-256-", 10));
  expect(saved(out)).toBeGreaterThan(256 / 600);
  expect(saved(out)).toBeLessThan(512 / 600);
  return result;
}

async function snapshotIn(out) {
  await h5.ready;
  const file = new h5.File(join(folder, out, "particles.h5"), "r");
  const values = file.get("data/2000/particles/particle/position/x").value;
  file.close();
  return nonEmpty(values);
}

const copyOfWhole = (out) => cpSync(join(folder, "whole"), join(folder, out), { recursive: true });

test.each(["SIGINT", "SIGTERM"])("after %s a run resumes to the same bits", async (signal) => {
  const { status, stderr } = await interrupt(signal, runArgs(signal), signal);
  expect([status, existsSync(join(folder, signal, "summary.json"))]).toEqual([130, false]);
  expect(stderr).toContain(`gyrosav resume ${signal}`);
  await succeed(folder, ["resume", signal]);
  expectSame(folder, signal, "whole");
  expect(summaryIn(folder, signal).check).toEqual(summaryIn(folder, "whole").check);
});

test("killed again and again, a run still gives the same bits", async () => {
  const moments = [
    [runArgs("killed"), "index.bin", 3],
    [["resume", "killed"], "ids-0-255-step-4000", 1],
    [["resume", "killed"], "ids-256-", 1],
    [["resume", "killed"], "index.bin", 20],
    [["resume", "killed"], "summary.json", 1],
  ];
  for (const [args, file, count] of moments) {
    const { stdout } = await gyrosav(folder, [...args, ...OFTEN], withStop("SIGKILL", file, count));
    expect([stdout, existsSync(join(folder, "killed", ".lock"))], file).toEqual(["", true]);
  }
  await succeed(folder, ["resume", "killed"]);
  expectSame(folder, "killed", "whole");
  expect(await snapshotIn("killed")).toEqual(await snapshotIn("whole"));
});

test("the CPU resumes too", async () => {
  await succeed(folder, runArgs("cpu-whole", "--backend", "cpu"));
  expect((await interrupt("cpu", runArgs("cpu", "--backend", "cpu"), "SIGINT")).status).toBe(130);
  await succeed(folder, ["resume", "cpu"]);
  expectSame(folder, "cpu", "cpu-whole");
});

test("a finished run is extended to what an unbroken one gives", async () => {
  await succeed(folder, runArgs("short", "--set", "time.steps=2000"));
  await succeed(folder, ["resume", "short", "--end", "120"]);
  expectSame(folder, "short", "whole");
  expect(await snapshotIn("short")).toEqual(await snapshotIn("whole"));
  expect(await gyrosav(folder, ["resume", "short", "--steps", "10"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("where the run stands"),
  });
});

test("a lost device is replaced, and one that is always lost is given up on", async () => {
  expect((await succeed(folder, runArgs("lost", ...OFTEN), withFault("lost:300"))).stderr).toMatch(
    /GPU was lost.*went on from step [1-9]/,
  );
  expectSame(folder, "lost", "whole");
  expect(await gyrosav(folder, runArgs("dead"), withFault("always-lost"))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Trying again did not help"),
  });
});

test("a failed allocation is retried in smaller batches", async () => {
  const plain = [
    "--set",
    "diagnostics={ histogram = [] }",
    "--set",
    "particles.count=20000",
    "--set",
    "time.steps=20",
    "--batch-size",
    "20000",
  ];
  await succeed(folder, runArgs("roomy", ...plain));
  expect((await succeed(folder, runArgs("tight", ...plain), withFault("memory:600000"))).stderr).toMatch(
    /too little free memory.*up to 5,000/,
  );
  expectSame(folder, "tight", "roomy", PARTICLE_FILES.slice(0, 3));
});

test("a second process is kept out of the folder", async () => {
  const first = launch(
    folder,
    runArgs("busy", "--set", "time.steps=1e7", "--set", "diagnostics={}", "--backend", "cpu"),
  );
  await until(() => first.output.stderr.includes("Pushing") || first.child.exitCode !== null);
  for (const args of [runArgs("busy", "--force"), ["resume", "busy"]]) {
    expect(await gyrosav(folder, args)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`in use by another gyrosav, process ${first.child.pid}`),
    });
  }
  first.child.kill("SIGINT");
  expect((await first.done).status).toBe(130);
});

test.each([
  ["flipped", "ids-", (bytes) => bytes.with(5000, bytes[5000] ^ 1), /damaged/],
  ["cut", "index", (bytes) => bytes.subarray(0, 1000), /damaged or cut short/],
  ["newer", "index", (bytes) => bytes.with(8, 2), /format 2.*Upgrade/],
])("a %s checkpoint is refused, and the results stay whole", async (out, prefix, damage, message) => {
  copyOfWhole(out);
  const path = join(
    folder,
    out,
    "checkpoint",
    readdirSync(join(folder, out, "checkpoint")).find((name) => name.startsWith(prefix)),
  );
  writeFileSync(path, damage(readFileSync(path)));
  const { status, stderr } = await gyrosav(folder, ["resume", out, "--steps", "6100"]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expectSame(folder, out, "whole");
});

test("a changed input file is refused", async () => {
  await succeed(
    folder,
    runArgs("input", "--set", 'particles={ file = "in.csv" }', "--set", "diagnostics={}", "--backend", "cpu"),
  );
  appendFileSync(join(folder, "in.csv"), "1,0,0,1,0,0\n");
  expect(await gyrosav(folder, ["resume", "input", "--steps", "7000"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/in\.csv: This input file has changed/),
  });
});

// A limit on the size of files fails a write as a full disk does, and needs no root. It would also stop the drivers'
// compilers, which work in files, so the limited process is on the CPU.
test.each([
  [40, "the checkpoint"],
  [400, "HDF5"],
])("with room for only %i blocks, which stops %s, earlier results stay whole", async (blocks) => {
  const out = `full-${blocks}`;
  copyOfWhole(out);
  const limited = [
    "-c",
    `ulimit -f ${blocks}; exec "$@"`,
    "sh",
    process.execPath,
    CLI,
    "resume",
    out,
    "--steps",
    "6100",
    "--backend",
    "cpu",
  ];
  const { status, stderr } = await start(folder, "sh", limited).done;
  expect([status, stderr]).toEqual([1, expect.stringContaining("The disk is full")]);
  expect(stderr).not.toMatch(/^\s+at /m);
  expectSame(folder, out, "whole");
  await succeed(folder, ["resume", out, "--steps", "6100"]);
  expect(text(folder, out, "series.csv")).toContain("\n6100,");
});
