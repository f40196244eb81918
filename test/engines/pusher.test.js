import { PerformanceObserver } from "node:perf_hooks";
import { expect, test } from "vitest";
import { createThreads } from "../../src/node/threads.js";
import { resolveScenario } from "../../src/study/scenario/resolve.js";
import { prepareStudy } from "../../src/study/study.js";
import { ANHARMONIC, cloud, largestGap } from "../support/runs.js";

const studyOf = (method) =>
  prepareStudy(
    resolveScenario({
      units: "normalized",
      field: [ANHARMONIC],
      particles: cloud(64),
      integrator: { method },
      time: { step: 0.05, steps: 1e6 },
    }),
    {},
  );

test.each(["s2-sav", "s4-sav", "kahanli6-sav"])("%s retraces x, v and r in a potential", async (method) => {
  const { pusher, schedule, launch } = await studyOf(method);
  const [rows, { h }] = [launch(0, 64), schedule[0]];
  const start = rows.slice();
  for (const step of [h, -h]) {
    pusher.dynamics.setStep(step, 0);
    for (let k = 0; k < 30; k++) {
      pusher.dynamics.step(rows, 64);
      pusher.dynamics.synchronize(rows, 64, new Float64Array(64).fill(step));
    }
    if (step === h) expect(largestGap(rows, start)).toBeGreaterThan(0.1);
  }
  expect(largestGap(rows, start)).toBeLessThan(1e-12);
});

/** Garbage collections in 300,000 steps, after a warm-up. */
async function collectionsOf(method) {
  const { pusher, schedule, launch } = await studyOf(method);
  const rows = launch(0, 64);
  const turn = () => new Promise((resolve) => setTimeout(resolve, 50));
  pusher.push(rows, schedule, 0, 50_000);
  await turn();
  let collections = 0;
  const observer = new PerformanceObserver((list) => {
    collections += list.getEntries().length;
  });
  observer.observe({ entryTypes: ["gc"] });
  pusher.push(rows, schedule, 50_000, 350_000);
  await turn();
  observer.disconnect();
  return collections;
}

test.each(["s2-sav", "boris"])("a step of %s on the CPU allocates nothing", async (method) => {
  // Any code allocates until V8 has optimised it, which it does in its own time. A fault of ours would show every time.
  let collections = Infinity;
  for (let attempt = 0; attempt < 4 && collections > 2; attempt++) collections = await collectionsOf(method);
  // One number for each particle-step would be 300 MB, and twenty collections.
  expect(collections).toBeLessThanOrEqual(2);
});

test("a thread joins in even if its caller waits for nothing else", async () => {
  const { model, schedule } = await studyOf("s2-sav");
  const threads = createThreads(model, 2);
  const task = { rows: new Float64Array(), taken: new Int32Array(1), leg: schedule[0], from: 0, to: 1 };
  const giveUp = performance.now() + 60_000;
  let answers = [];
  while (answers.length === 0 && performance.now() < giveUp) answers = await threads.share(task);
  await threads.stop();
  expect(answers).toHaveLength(1);
});
