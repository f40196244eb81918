import { expect, test } from "vitest";
import { run } from "../../../dist/node.js";
import { succeed, summaryIn, text, workspace } from "../../support/cli.js";
import { GPU, JUDGED } from "../../support/runs.js";
import { BEAM, FAULTS } from "./faults.js";

const SMALL_BEAM = { ...BEAM, particles: { ...BEAM.particles, count: 40 } };

test("the verdict is the same on both engines and for any batch size", async () => {
  const { scenario } = FAULTS["a close pass with relax"];
  const three = { ...scenario, particles: { ...scenario.particles, count: 3 } };
  const { stepCheck } = (await run(three, JUDGED)).summary;
  expect(stepCheck.verdict).toBe("too-long");
  expect((await run(three, { ...GPU, stepCheck: true, batchSize: 2 })).summary.stepCheck).toEqual(stepCheck);
});

test("shards, their merge and an extended run keep an automatic step, and show its verdict", async () => {
  const scenario = { ...SMALL_BEAM, time: { step: "auto", end: 4 } };
  const { time, stepCheck } = (await run(scenario, JUDGED)).summary;
  const folder = workspace({ "s.json": scenario });
  for (const k of [0, 1])
    await succeed(folder, ["run", "s.json", "--out", `s${k}`, "--shard", `${k}/2`, "--backend", "cpu"]);
  const { stdout } = await succeed(folder, ["merge", "s0", "s1", "--out", "all"]);
  for (const out of ["s0", "s1", "all"]) expect(summaryIn(folder, out)).toMatchObject({ time, stepCheck });
  expect(stdout).toMatch(/step check +converged: 40 particles over 100% of the run/);
  expect(text(folder, "all", "report.html")).toContain("Step check converged");

  await succeed(folder, ["resume", "s0", "--end", "5"]);
  expect(summaryIn(folder, "s0")).toMatchObject({
    time: { step: time.step, end: 5 },
    stepCheck: { verdict: "converged", coverage: 1 },
  });
});
