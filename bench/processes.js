// What a user waits for: whole processes of the command line, on the first adapter.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { short } from "../src/base/numbers.js";
import { scenarioOf, WORKLOADS } from "../src/library/examples/workloads.js";
import { api, medians, printTable, secondsOf } from "./common.js";

const single = (count, steps) => scenarioOf(WORKLOADS[0], { count, steps, method: "s2-sav", precision: "single" });

async function runProcess(scenario) {
  const folder = mkdtempSync(join(tmpdir(), "gyrosav-bench-"));
  writeFileSync(join(folder, "s.json"), JSON.stringify(scenario));
  const seconds = await secondsOf(() =>
    spawnSync(process.execPath, ["dist/cli.js", "run", join(folder, "s.json"), "--out", folder]),
  );
  const { timing } = JSON.parse(readFileSync(join(folder, "summary.json"), "utf8"));
  rmSync(folder, { recursive: true });
  return { seconds, share: timing.pushSeconds / seconds };
}

/** How much longer 2,000 steps take with the default diagnostics and both intervals of the CPU check than with neither. */
async function costOfWatching() {
  const pair = [await api.createSimulation(single(1e6, 2000)), await api.createSimulation(single(1e6))];
  // The endless one has no last interval, and here it passes its first.
  await pair[1].step(16);
  const seconds = [0, 0];
  for (const k of [0, 1, 1, 0]) seconds[k] += await secondsOf(() => pair[k].step(1000));
  for (const simulation of pair) await simulation.dispose();
  return seconds[0] / seconds[1] - 1;
}

/** Under a low lid, the nine tenths that move up are lost early. */
function withLid(height) {
  const scenario = single(100_000, 100_000);
  const velocity = { type: "box", min: [0.9, 0.5, -0.1], max: [0.9, 0.5, 0.9] };
  const particles = { ...scenario.particles, position: { type: "point", at: [0.7, 1, 0] }, velocity };
  return { ...scenario, particles, boundary: [{ type: "box", min: [-9, -9, -1e3], max: [9, 9, height] }] };
}

export async function processes() {
  const found = await medians({
    alone: async () =>
      (await runProcess(scenarioOf(WORKLOADS[0], { count: 1, steps: 100, method: "s2-sav", precision: "mixed" })))
        .seconds,
    share: async () => (await runProcess(single(1e6, 2000))).share,
    watching: costOfWatching,
    kept: async () => (await runProcess(withLid(1e3))).seconds,
    lost: async () => (await runProcess(withLid(0.01))).seconds,
  });
  printTable(
    ["measure", "figure"],
    [
      ["a process with one particle", `${short(found.alone)} s`],
      ["share of the push in a process of 1e6 particles and 2,000 steps", `${short(100 * found.share)}%`],
      ["cost of the default diagnostics and the CPU check in those steps", `${short(100 * found.watching)}%`],
      ["speed-up of a process of 1e5 particles and 1e5 steps when 90% are lost early", short(found.kept / found.lost)],
    ],
  );
}
