// The package as a stranger gets it.
import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT, start, summaryIn, until, workspace } from "../support/cli.js";

async function must(folder, program, ...args) {
  const { status, stdout, stderr } = await start(folder, program, args).done;
  if (status !== 0) throw new Error(`${program} ${args.join(" ")} exited with ${status}:\n${stdout}${stderr}`);
  return stdout;
}

/** A copy of the project, since packing builds it afresh while other tests use this one. */
async function copy() {
  const folder = workspace();
  const files = await must(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0").filter(Boolean)) cpSync(join(ROOT, file), join(folder, file));
  return folder;
}

const SOURCES = {
  async "npm pack"() {
    const folder = await copy();
    symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
    await must(folder, "npm", "pack");
    return join(
      folder,
      readdirSync(folder).find((name) => name.endsWith(".tgz")),
    );
  },
  async "a git URL"() {
    const folder = await copy();
    for (const args of [
      ["init"],
      ["add", "-A"],
      ["-c", "user.name=test", "-c", "user.email=test@localhost", "commit", "-m", "copy"],
    ])
      await must(folder, "git", ...args);
    return `git+${pathToFileURL(folder)}`;
  },
};

const PROGRAM = `import { type Result, run, type Scenario } from "gyrosav";
const scenario: Scenario = { units: "normalized", time: { step: 0.5, end: 2 } };
const result: Result = await run(scenario, { particles: { position: [0, 0, 0], velocity: [3, 0, 0] } });
const x: number = result.particles.position[0];
// @ts-expect-error There is no such method.
const wrong: Scenario = { ...scenario, integrator: { method: "euler" } };
console.log(x, typeof wrong);
`;

describe.each(Object.keys(SOURCES))("installed from %s", (source) => {
  const folder = workspace({ "package.json": { type: "module", private: true }, "program.ts": PROGRAM });
  const gyrosav = join(folder, "node_modules", ".bin", "gyrosav");
  beforeAll(async () => must(folder, "npm", "install", "--no-audit", "--no-fund", await SOURCES[source]()), 900_000);

  test("init and run work, on the GPU and on the CPU's threads", async () => {
    await must(folder, gyrosav, "init", "fast-ions");
    for (const backend of ["gpu", "cpu"]) {
      await must(
        folder,
        gyrosav,
        "run",
        "fast-ions.toml",
        "--out",
        backend,
        "--backend",
        backend,
        "--set",
        "particles.count=500",
      );
      expect(summaryIn(folder, backend).particles.lost).toBeGreaterThan(50);
    }
  });

  test("a program compiles against its types, and runs", async () => {
    const tsc = join(ROOT, "node_modules", "typescript", "bin", "tsc");
    await must(
      folder,
      process.execPath,
      tsc,
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2023",
      "--skipLibCheck",
      "program.ts",
    );
    expect(await must(folder, process.execPath, "program.js")).toBe("6 object\n");
  });

  test("the app is served", async () => {
    const server = start(folder, gyrosav, ["app", "--port", "0", "--no-open"]);
    try {
      await until(() => server.output.stdout.includes("http") || server.child.exitCode !== null);
      const [address] = /http:\S+/.exec(server.output.stdout);
      expect(await (await fetch(address)).text()).toContain("<canvas");
      expect((await fetch(new URL("worker.js", address))).status).toBe(200);
    } finally {
      server.child.kill();
    }
  });
});
