// The tutorial as it is written, and the results through other programs' readers.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { ROOT, rowsIn, start, succeed, summaryIn, workspace } from "../support/cli.js";
import { blocks } from "../support/docs.js";

const folder = workspace();
const python = (...args) => start(folder, "/usr/bin/python3", args, { MPLBACKEND: "agg" }).done;

beforeAll(async () => {
  for (const { code } of blocks("sh", ["docs/tutorial.md"])) {
    await succeed(
      folder,
      code
        .match(/"[^"]*"|\S+/g)
        .slice(1)
        .map((word) => word.replaceAll('"', "")),
    );
  }
}, 600_000);

test("the tutorial's finer step gives the same answer, and its extension a later one", () => {
  const [longer, finer] = [summaryIn(folder, "losses"), summaryIn(folder, "finer")];
  expect([longer.time.end, finer.time.step]).toEqual([3e-5, 1e-9]);
  const earlier = Number(rowsIn(folder, "losses", "series.csv").find(({ step }) => step === "10000").confined_fraction);
  expect(Math.abs(earlier - finer.confined.fraction)).toBeLessThan(finer.confined.standardError);
  expect(longer.confined.fraction).toBeLessThan(earlier);
});

test.each(blocks("python"))("Python sample %# runs", async ({ code }) => {
  expect(await python("-c", code)).toMatchObject({ status: 0 });
  if (code.includes("savefig")) expect(existsSync(join(folder, "losses.png"))).toBe(true);
});

test("h5py finds openPMD, and the same numbers as in the CSV files", async () => {
  await succeed(folder, [
    "run",
    "fast-ions.toml",
    "--out",
    "both",
    "--csv",
    "--set",
    "particles.count=500",
    "--set",
    "diagnostics.snapshots.every=5000",
  ]);
  expect(await python(join(ROOT, "test", "system", "read_result.py"), "both")).toMatchObject({ status: 0, stderr: "" });
});
