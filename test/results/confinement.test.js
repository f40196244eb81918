import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { tabulate } from "../../src/base/numbers.js";
import { readOutcome } from "../../src/node/result-folder.js";
import { renderReport } from "../../src/results/report/report.js";
import { summaryOf } from "../../src/results/summary.js";
import { seriesTable } from "../../src/results/tables.js";
import { ROOT, rowsIn, succeed, summaryIn, text, workspace } from "../support/cli.js";
import { outcomeOf } from "./outcome.js";

/** Free particles leave the origin for a sphere of radius 1. The series has only the start and the end. */
const FLIGHT = {
  units: "normalized",
  boundary: [{ type: "sphere", radius: 1, name: "shell" }],
  time: { step: 0.125, end: 1 },
  diagnostics: { every: 8, histogram: [], trajectories: { particles: 0 } },
};

/** Each particle arrives at its time. */
function arriving(times, weight, scenario = FLIGHT) {
  const velocity = times.flatMap((t) => [1 / t, 0, 0]);
  return outcomeOf(scenario, { particles: { position: velocity.map(() => 0), velocity, weight } });
}

const staying = (count) => Array(count).fill(100);
const spread = (count, from, to) => tabulate(count, (k) => from + ((to - from) * (k + 0.5)) / count);
const decaying = (count, lifetime) => spread(count, 0, 1).map((u) => -lifetime * Math.log(u));

test("no losses among 50 is at least 92.9% confined, in the summary, the series and the report", async () => {
  const outcome = await arriving(staying(50));
  const { confined, causes } = summaryOf(outcome);
  const least = 0.025 ** (1 / 50);
  expect(confined).toEqual({
    fraction: 1,
    standardError: 0,
    interval: [expect.closeTo(least, 3), 1],
    lossesRising: false,
  });
  expect(causes.at(-1)).toMatchObject({ name: "shell", share: 0, interval: [0, expect.closeTo(1 - least, 3)] });
  const last = Object.fromEntries(seriesTable(outcome).map(({ name, values }) => [name, values.at(-1)]));
  expect([last.confined_low, last.confined_high]).toEqual(confined.interval);
  expect(renderReport(outcome)).toContain("95% interval is 0.929 to 1. No particle was lost.");
});

test("one heavy particle that stays widens the interval", async () => {
  const { confined } = summaryOf(await arriving(staying(2000), [...Array(1999).fill(1), 30]));
  // Up to 3.7 such particles could have been expected to go.
  expect(confined.interval[0]).toBeCloseTo(2029 / (2029 + 3.69 * 30), 2);
});

describe("losses", () => {
  test.each([
    ["are rising at a steady rate", spread(100, 0.01, 4), true],
    ["are rising after two lifetimes", [...decaying(300, 0.5), ...staying(300)], true],
    ["are rising if they have only just begun", [...spread(5, 0.9, 1), ...staying(100)], true],
    [
      "are rising by a slow leak after many prompt ones",
      [...spread(1900, 0.02, 0.1), ...spread(68, 0.1, 1), ...staying(30)],
      true,
    ],
    ["are level after seven lifetimes", [...decaying(1000, 1 / 7), ...staying(300)], false],
    ["are level if they were prompt", [...spread(100, 0.02, 0.6), ...staying(100)], false],
    ["are level but for one straggler", [...spread(60, 0.02, 0.3), 0.9, ...staying(100)], false],
    ["are level if none is left", spread(100, 0.02, 0.99), false],
  ])("%s", async (_, times, rising) => {
    const { confined, notes } = summaryOf(await arriving(times));
    expect(confined.lossesRising).toBe(rising);
    expect(notes.some((note) => note.startsWith("Losses are still rising"))).toBe(rising);
  });

  test.each([
    [1e-6, false],
    [1, true],
  ])("that come late count by their weight of %d", async (late, rising) => {
    const times = [...spread(50, 0.02, 0.2), ...spread(50, 0.8, 1), ...staying(50)];
    const weight = times.map((t) => (t > 0.5 && t < 1 ? late : 1));
    expect(summaryOf(await arriving(times, weight)).confined.lossesRising).toBe(rising);
  });

  test("are judged in a run into the past", async () => {
    const outcome = await arriving(spread(100, 0.01, 4), undefined, { ...FLIGHT, time: { step: -0.125, end: -1 } });
    expect(summaryOf(outcome).confined.lossesRising).toBe(true);
  });
});

test("merged shards are judged as a whole, and the terminal says so", async () => {
  // Only the second shard has late losses, and only the first the heavy particle.
  const times = [...spread(10, 0.02, 0.2), ...staying(10), ...spread(10, 0.8, 1), ...staying(10)];
  const weight = times.map((_, k) => (k === 15 ? 4 : 1));
  const table = ["x,y,z,vx,vy,vz,weight", ...times.map((t, k) => `0,0,0,${1 / t},0,0,${weight[k]}`)].join("\n");
  const folder = workspace({ "s.json": { ...FLIGHT, particles: { file: "p.csv" } }, "p.csv": table });
  const shard = (k) => succeed(folder, ["run", "s.json", "--backend", "cpu", "--shard", `${k}/2`, "--out", `${k}`]);
  await Promise.all([shard(0), shard(1)]);
  const { stdout, stderr } = await succeed(folder, ["merge", "0", "1", "--out", "all"]);

  const whole = summaryOf(await arriving(times, weight));
  expect(summaryIn(folder, "0").confined.lossesRising).toBe(false);
  expect(summaryIn(folder, "all")).toMatchObject({ confined: whole.confined, causes: whole.causes });
  expect(Number(rowsIn(folder, "all", "series.csv").at(-1).confined_low)).toBeCloseTo(whole.confined.interval[0], 12);
  expect(stdout).toMatch(
    /confined +0.53 \(95% interval 0.\d+ to 0.\d+\), and losses are still rising\n +0.47 .* to shell: 20/,
  );
  expect(stderr).toContain(
    "note: Losses are still rising at the end: the last quarter of the run has 50% of the lost weight",
  );
  // `gyrosav report` writes it again from the record.
  expect(renderReport(readOutcome(join(folder, "all")))).toBe(text(folder, "all", "report.html"));
});

test("a record of release 0.1.0 gets an interval too", () => {
  // Three of its ten particles are lost. From scipy.stats.beta.ppf.
  const { confined } = summaryOf(readOutcome(join(ROOT, "test", "fixtures", "format-1", "gpu")));
  expect(confined.interval).toEqual([expect.closeTo(0.3475, 2), expect.closeTo(0.9333, 2)]);
});
