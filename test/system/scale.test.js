import { expect, test } from "vitest";
import { expectSame, PARTICLE_FILES, runArgs, STUDY } from "../node/study.js";
import { CLI, ROOT, start, succeed, summaryIn, workspace } from "../support/cli.js";

test("two MPI ranks give what one process gives", async () => {
  const folder = workspace({ "s.json": STUDY });
  const options = [
    "-n",
    "2",
    "--allow-run-as-root",
    "--oversubscribe",
    "--host",
    "localhost:2",
    "--mca",
    "oob_tcp_if_include",
    "lo",
    "--mca",
    "plm_rsh_agent",
    "",
  ];
  const { status, stderr } = await start(folder, "mpirun", [
    ...options,
    process.execPath,
    CLI,
    ...runArgs("job", "--shard", "auto"),
  ]).done;
  expect(status, stderr).toBe(0);
  await succeed(folder, ["merge", "job", "--out", "merged", "--csv"]);
  await succeed(folder, runArgs("whole"));
  expectSame(folder, "merged", "whole", PARTICLE_FILES);
});

test.each(["llvmpipe", "swiftshader"])("ten million particles stream through %s in under 1 GB", async (adapter) => {
  const folder = workspace({
    "peak.mjs": 'process.on("exit", () => console.log("peak", process.resourceUsage().maxRSS));',
  });
  const overrides = ["particles.count=1e7", "time.steps=2", "integrator.method=s2-sav"].flatMap((value) => [
    "--set",
    value,
  ]);
  const args = ["run", `${ROOT}/examples/problem5.toml`, "--out", "out", "--adapter", adapter, ...overrides];
  const { stdout } = await succeed(folder, args, { NODE_OPTIONS: "--import ./peak.mjs" });
  expect(summaryIn(folder, "out")).toMatchObject({ particles: { total: 1e7, active: 1e7 }, check: { passed: true } });
  expect(Number([...stdout.matchAll(/peak (\d+)/g)].at(-1)[1])).toBeLessThan(1e6);
});
