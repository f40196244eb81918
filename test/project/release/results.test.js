// What release 0.1.0 stored. These fixtures are never written again.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gyrosav, rowsIn, succeed, summaryIn, text } from "../../support/cli.js";
import { largestGap } from "../../support/runs.js";
import { copyOf, FORMAT_1 } from "./stored.js";

const stored = () => copyOf(FORMAT_1, ["scenario.toml", "cpu", "gpu", "gpu-rest"]);

const states = (folder, out) =>
  rowsIn(folder, out, "particles.csv").flatMap((row) =>
    ["x", "y", "z", "vx", "vy", "vz", "t"].map((name) => Number(row[name])),
  );

test("a stored result gives its report, and merges with its other shard", async () => {
  const folder = stored();
  await succeed(folder, ["report", "gpu"]);
  expect(text(folder, "gpu", "report.html")).toContain("Stored by release 0.1.0");
  await succeed(folder, ["merge", "gpu", "gpu-rest", "--out", "whole", "--csv"]);
  expect(rowsIn(folder, "whole", "particles.csv").slice(0, 10)).toEqual(rowsIn(folder, "gpu", "particles.csv"));
});

test.each(["gpu", "cpu"])("a stored checkpoint of the %s goes on to where its scenario leads", async (out) => {
  const folder = stored();
  await succeed(folder, ["resume", out, "--steps", "60", "--csv"]);
  await succeed(folder, [
    "run",
    "scenario.toml",
    "--out",
    "fresh",
    "--csv",
    "--backend",
    "cpu",
    "--shard",
    "0/2",
    "--set",
    "time.steps=60",
  ]);
  expect(summaryIn(folder, out).particles).toEqual(summaryIn(folder, "fresh").particles);
  expect(largestGap(states(folder, out), states(folder, "fresh"))).toBeLessThan(out === "cpu" ? 1e-12 : 1e-5);
});

test("stored particles are valid input", async () => {
  const folder = stored();
  await succeed(folder, [
    "run",
    "scenario.toml",
    "--out",
    "again",
    "--csv",
    "--set",
    "time.steps=0",
    "--set",
    'particles={ file = "gpu/particles.h5" }',
  ]);
  expect(Number(rowsIn(folder, "again", "particles.csv")[9].vx)).toBeCloseTo(
    Number(rowsIn(folder, "gpu", "particles.csv")[9].vx),
    12,
  );
});

test("a newer result is refused", async () => {
  const folder = stored();
  writeFileSync(
    join(folder, "gpu", "summary.json"),
    JSON.stringify({ ...summaryIn(folder, "gpu"), formatVersion: 99 }),
  );
  expect(await gyrosav(folder, ["report", "gpu"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/format 99.*Upgrade/),
  });
});
