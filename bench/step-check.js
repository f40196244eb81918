// What the step check adds to long runs. Each ratio is of two times within one run.
import { short } from "../src/base/numbers.js";
import { scenarioOf, WORKLOADS } from "../src/library/examples/workloads.js";
import { api, medians, printTable } from "./common.js";

const [PROBLEM_5, EQUILIBRIUM] = WORKLOADS;
const RUNS = [
  [PROBLEM_5, { count: 1e6, steps: 5000, precision: "single" }, "gpu"],
  [PROBLEM_5, { count: 1e4, steps: 2e5, precision: "mixed" }, "gpu"],
  [EQUILIBRIUM, { count: 1e5, steps: 1e4, precision: "mixed" }, "gpu"],
  [PROBLEM_5, { count: 1e4, steps: 5e4, precision: "mixed" }, "cpu"],
];

export async function stepCheck() {
  const rows = [];
  for (const [workload, load, backend] of RUNS) {
    const scenario = scenarioOf(workload, { ...load, method: "s2-sav" });
    let summary;
    const measure = async () => {
      ({ summary } = await api.run(scenario, { backend, files: workload.files?.() }));
      const { stepCheckSeconds, totalSeconds } = summary.timing;
      return stepCheckSeconds / (totalSeconds - stepCheckSeconds);
    };
    const { share } = await medians({ share: measure }, 3);
    rows.push([
      `${workload.name}, ${short(load.count)} particles, ${short(load.steps)} steps of ${summary.precision}`,
      `${short(summary.timing.totalSeconds)} s`,
      summary.stepCheck.verdict,
      `${short(100 * summary.stepCheck.coverage)}%`,
      `${short(100 * share)}%`,
    ]);
  }
  printTable(["run", "time", "verdict", "coverage", "cost of the step check"], rows);
}
