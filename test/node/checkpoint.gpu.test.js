// Real processes, really stopped. test/system/recovery.test.js has kills, lost devices and full disks.
import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { readIndex } from "../../src/node/checkpoint.js";
import { gyrosav, launch, succeed, summaryIn, until, withStop, workspace } from "../support/cli.js";
import { expectSame, runArgs, STUDY, snapshotIn } from "./study.js";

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

const copyOfWhole = (out) => cpSync(join(folder, "whole"), join(folder, out), { recursive: true });

test.each(["SIGINT", "SIGTERM"])("after %s a run resumes to the same bits", async (signal) => {
  const { status, stderr } = await interrupt(signal, runArgs(signal), signal);
  expect([status, existsSync(join(folder, signal, "summary.json"))]).toEqual([130, false]);
  expect(stderr).toContain(`gyrosav resume ${signal}`);
  await succeed(folder, ["resume", signal]);
  expectSame(folder, signal, "whole");
  expect(summaryIn(folder, signal).check).toEqual(summaryIn(folder, "whole").check);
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
  expect(await snapshotIn(folder, "short")).toEqual(await snapshotIn(folder, "whole"));
  expect(await gyrosav(folder, ["resume", "short", "--steps", "10"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("where the run stands"),
  });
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
