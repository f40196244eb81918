// The built command line, with a scratch folder that is removed after the test file.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

const CLI = fileURLToPath(new URL("../../../dist/cli.js", import.meta.url));

export function scratchCommand() {
  const folder = mkdtempSync(join(tmpdir(), "gyrosav-page-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return {
    folder,
    gyrosav: (...words) => spawnSync(process.execPath, [CLI, ...words], { cwd: folder, encoding: "utf8" }),
  };
}
