import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "dist", "cli.js");
export const ADAPTER = ["--adapter", process.env.GYROSAV_TEST_ADAPTER ?? "auto"];

const folders = [];
afterAll(() => {
  for (const folder of folders.splice(0)) rmSync(folder, { recursive: true, force: true });
});

/** A temporary folder with the given files. An object is written as JSON. */
export function workspace(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "gyrosav-test-"));
  folders.push(folder);
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(
      join(folder, name),
      typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
  }
  return folder;
}

/** Starts a program. `done` gives its exit status and output. */
export function start(cwd, program, args, env = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (data) => (output[stream] += data));
  const done = new Promise((resolve, reject) =>
    child.on("error", reject).on("close", (status) => resolve({ status, ...output })),
  );
  return { child, output, done };
}

export const launch = (cwd, args, env) => start(cwd, process.execPath, [CLI, ...args], env);
export const gyrosav = (cwd, args, env) => launch(cwd, args, env).done;

/** Runs a command that must succeed. */
export async function succeed(cwd, args, env) {
  const result = await gyrosav(cwd, args, env);
  if (result.status !== 0) throw new Error(`gyrosav ${args.join(" ")} exited with ${result.status}:\n${result.stderr}`);
  return result;
}

/** The environment in which a real device is given the fault that test/support/faults.js names. */
export const withFault = (fault) => ({
  GYROSAV_TEST_FAULT: fault,
  NODE_OPTIONS: `--import ${pathToFileURL(join(ROOT, "test", "support", "faults.js"))}`,
});

export const text = (...path) => readFileSync(join(...path), "utf8");
export const summaryIn = (...path) => JSON.parse(text(...path, "summary.json"));

/** The rows of a CSV file, as objects of text. */
export function rowsIn(...path) {
  const [names, ...rows] = text(...path)
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(names.map((name, k) => [name, row[k]])));
}

export async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 10));
}
