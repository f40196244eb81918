// A program for pusher.test.js. For each scenario that it is given, it counts the garbage collections in many steps.
import { GCProfiler } from "node:v8";
import { resolveScenario } from "../../src/study/scenario/resolve.js";
import { prepareStudy } from "../../src/study/study.js";

const COUNT = 64;
const WARM_UP = 20_000;
const STEPS = 30_000;

function collectionsIn(action) {
  const profiler = new GCProfiler();
  profiler.start();
  action();
  return profiler.stop().statistics.length;
}

const pushes = [];
for (const text of process.argv.slice(2)) {
  const { pusher, schedule, launch } = await prepareStudy(resolveScenario(JSON.parse(text)), {});
  const rows = launch(0, COUNT);
  for (let step = 0; step < WARM_UP; step += 100) pusher.push(rows, schedule, step, step + 100);
  pushes.push(collectionsIn(() => pusher.push(rows, schedule, WARM_UP, WARM_UP + STEPS)));
}

// A list that also holds text keeps each number in an object of its own.
const boxes = [0.5, "text"];
const control = collectionsIn(() => {
  for (let k = 0; k < COUNT * STEPS; k++) boxes[0] = k + 0.5;
});
console.log(JSON.stringify({ control, pushes }));
