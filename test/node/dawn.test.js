// What Dawn's binaries need, and what a machine is told that lacks it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DAWN_NEEDS, explainLoadFault } from "../../src/node/dawn.js";
import { driverAdvice } from "../../src/node/platform.js";
import { gyrosav, ROOT, text, withoutVersion, workspace } from "../support/cli.js";
import { SMALL } from "./study.js";

const binary = (name) => readFileSync(join(ROOT, "node_modules", "webgpu", "dist", name, "dawn.node"));

test.each(["linux-x64", "linux-arm64"])("the minimums are those of the binary for %s", (name) => {
  const bytes = binary(name).toString("latin1");
  const newest = (pattern) => Math.max(...[...bytes.matchAll(pattern)].map((match) => Number(match[1])));
  expect(`2.${newest(/GLIBC_2\.(\d+)/g)}`).toBe(DAWN_NEEDS.glibc);
  expect(`3.4.${newest(/GLIBCXX_3\.4\.(\d+)/g)}`).toBe(DAWN_NEEDS.glibcxx);
});

test("the binary for macOS has no Vulkan, so SwiftShader is not advised there", () => {
  const bytes = binary("darwin-universal");
  // The load command LC_BUILD_VERSION for macOS, which the least version follows.
  const command = bytes.indexOf(Buffer.from("320000002000000001000000", "hex"));
  expect(`${bytes.readUInt16LE(command + 14)}`).toBe(DAWN_NEEDS.macOS);
  expect(bytes.includes("vkCreateInstance")).toBe(false);
  expect(driverAdvice("darwin")).not.toContain("SwiftShader");
});

test("the manual has the same minimums", () => {
  const { glibc, glibcxx, macOS } = DAWN_NEEDS;
  const page = text(ROOT, "docs", "platforms.md");
  for (const need of [`glibc ${glibc}`, `GLIBCXX_${glibcxx}`, `macOS ${macOS}`]) expect(page).toContain(need);
});

test.each([
  ["darwin", "dlopen(dawn.node, 0x0001): Symbol not found", /Symbol not found.*macOS 26/],
  ["win32", "The specified module could not be found.\r\ndawn.node", /could not be found.*Visual C\+\+/],
  ["linux", "Cannot find module 'linux-ppc64/dawn.node'\nRequire stack:\n- index.js", /ppc64.*x86-64 and Arm64/],
])("a fault on %s has its own cure", (system, fault, message) => {
  expect(explainLoadFault(new Error(fault), system)).toMatch(message);
});

test.runIf(process.platform === "linux")("an old glibc or libstdc++ is named, and no driver is blamed", async () => {
  const folder = workspace({ "s.json": SMALL });
  const run = await gyrosav(folder, ["run", "s.json", "--backend", "gpu"], withoutVersion("GLIBC_2.34"));
  expect(run).toMatchObject({ status: 1, stderr: expect.stringMatching(/GLIBC_2\.99' not found.*container/) });
  const doctor = await gyrosav(folder, ["doctor"], withoutVersion("GLIBCXX_3.4.30"));
  expect(doctor.stdout).toMatch(/will use the CPU.\n.*GLIBCXX_3\.4\.99' not found.*GCC 12/);
  expect(run.stderr + doctor.stdout).not.toMatch(/Vulkan|llvmpipe/);
});
