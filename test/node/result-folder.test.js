// A result folder on a disk that refuses things, as Windows does while a file is open.
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { basename, join } from "node:path";
import { afterEach, beforeAll, expect, test, vi } from "vitest";
import { lockFolder } from "../../src/node/lock.js";
import { gyrosav, succeed, summaryIn, workspace } from "../support/cli.js";
import { SMALL } from "./study.js";

const folder = workspace({ "s.json": SMALL });
const run = (out, ...more) => ["run", "s.json", "--backend", "cpu", "--out", out, ...more];
const FORCE = ["--force", "--set", "time.steps=30"];

beforeAll(() => succeed(folder, run("earlier", "--csv")));
afterEach(restoreDisk);

function restoreDisk() {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
}

/** Fails each call that would move or delete a path for which `refuses` holds. Nobody waits between the tries. */
function refuse(refuses) {
  for (const syscall of ["rename", "rm"]) {
    const original = fs[`${syscall}Sync`];
    vi.spyOn(fs, `${syscall}Sync`).mockImplementation((path, other) => {
      if (!refuses(path)) return original(path, other);
      throw Object.assign(new Error(`EBUSY: resource busy or locked, ${syscall} '${path}'`), {
        code: "EBUSY",
        syscall,
      });
    });
  }
  vi.spyOn(Atomics, "wait").mockReturnValue("timed-out");
  syncBuiltinESMExports();
}

const copyOfEarlier = (out) => fs.cpSync(join(folder, "earlier"), join(folder, out), { recursive: true });

function filesIn(out) {
  const files = fs.readdirSync(join(folder, out), { withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map(({ name }) => [name, fs.readFileSync(join(folder, out, name), "latin1")]);
}

test.each([
  ["an earlier file", "open", join("open", "series.csv")],
  ["the last new file", "new", join(".staging", "summary.json")],
])("if %s cannot be moved, --force leaves all earlier ones, and resume finishes", async (_, out, held) => {
  copyOfEarlier(out);
  refuse((path) => path.endsWith(held));
  const { status, stderr } = await gyrosav(folder, run(out, ...FORCE));
  expect([status, stderr]).toEqual([1, expect.stringContaining(`${basename(held)} cannot be replaced (EBUSY`)]);
  expect(stderr).toContain("Earlier results are whole");
  expect(filesIn(out)).toEqual(filesIn("earlier"));
  restoreDisk();
  await succeed(folder, ["resume", out]);
  expect(summaryIn(folder, out).steps).toBe(30);
  expect(fs.readdirSync(join(folder, out)).filter((name) => /^\.|^particles\.csv/.test(name))).toEqual([]);
});

test("with --no-checkpoint, the earlier checkpoint stays until the results are replaced", async () => {
  copyOfEarlier("bare");
  const has = (...path) => fs.existsSync(join(folder, "bare", ...path));
  refuse((path) => path.endsWith(join("bare", "report.html")));
  expect((await gyrosav(folder, run("bare", ...FORCE, "--no-checkpoint"))).stderr).toMatch(/new files stay in/);
  expect([has("checkpoint", "index.bin"), has(".staging", "particles.h5")]).toEqual([true, true]);
  restoreDisk();
  await succeed(folder, run("bare", ...FORCE, "--no-checkpoint"));
  expect([has("checkpoint"), has(".staging")]).toEqual([false, false]);
});

test("renames that are refused twice each, and an old state that cannot be deleted, stop nothing", async () => {
  copyOfEarlier("scanned");
  let calls = 0;
  refuse((path) => /step-20\.bin$/.test(path) || (/\.(partial|h5|json)$/.test(path) && ++calls % 3 !== 0));
  await succeed(folder, run("scanned", ...FORCE));
  expect(summaryIn(folder, "scanned").steps).toBe(30);
  expect(calls).toBeGreaterThan(20);
});

test("after a kill before the first checkpoint, resume says to run, and run starts afresh", async () => {
  fs.mkdirSync(join(folder, "killed", "checkpoint"), { recursive: true });
  fs.writeFileSync(join(folder, "killed", "checkpoint", "index.bin.partial"), "");
  expect((await gyrosav(folder, ["resume", "killed"])).stderr).toContain("start with gyrosav run");
  expect((await gyrosav(folder, ["merge", "killed", "--out", "no"])).stderr).not.toContain("resume");
  await succeed(folder, run("killed"));
});

test("the lock of another machine's process is watched: taken once it is silent, and refused if it is touched", async () => {
  const locked = workspace();
  const path = join(locked, ".lock");
  const touch = (secondsAgo) => {
    fs.writeFileSync(path, JSON.stringify({ pid: 7, host: "another-node" }));
    fs.utimesSync(path, new Date(), new Date(Date.now() - 1000 * secondsAgo));
  };
  touch(119.5);
  (await lockFolder(locked))();
  touch(0);
  const heartbeat = setInterval(touch, 50, 0);
  await expect(lockFolder(locked).finally(() => clearInterval(heartbeat))).rejects.toThrow(/process 7 on another-node/);
});
