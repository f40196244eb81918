// Error against time for Problem 5 with eps = 0.1, from t = 0 to 1. It writes the plots of docs/performance.md.
import { readFileSync, writeFileSync } from "node:fs";
import { tabulate } from "../src/base/numbers.js";
import { measureRate, scenarioOf, WORKLOADS } from "../src/examples/workloads.js";
import { METHODS } from "../src/methods/methods.js";
import { globalError } from "../src/paper/reference.js";
import { linePlot } from "../src/report/plot/line-plot.js";
import { api, countFor, presentAdapters, START } from "./common.js";

const [PROBLEM_5] = WORKLOADS;
const STEPS = tabulate(9, (k) => 2 ** (k + 3));
const { x, v } = JSON.parse(readFileSync("test/fixtures/charged-particle-answers.json", "utf8")).cases.find(
  ({ problem, eps }) => problem === 5 && eps === 0.1,
);

/** The time is that of one particle in a large ensemble. Only an implicit method's rate depends on the step. */
async function curve(method, count, options) {
  const load = { count, method, precision: "mixed" };
  const points = { name: method, x: [], y: [], style: "both" };
  let rate;
  for (const steps of STEPS) {
    const workload = { scenario: { ...PROBLEM_5.scenario, time: { step: 1 / steps } } };
    if (!rate || METHODS[method].kind === "implicit") rate = await measureRate(api, workload, load, options);
    const { particles } = await api.run(scenarioOf(workload, { ...load, steps }), { ...options, particles: START });
    points.x.push((1e6 * steps) / rate);
    points.y.push(
      globalError(Float64Array.of(...particles.position, ...particles.velocity), Float64Array.of(...x, ...v)),
    );
  }
  return points;
}

export async function workPrecision() {
  const [adapter] = await presentAdapters();
  const all = Object.keys(METHODS).filter((name) => METHODS[name].systems.includes("particles"));
  const explicit = all.filter((name) => METHODS[name].kind !== "implicit");
  const plots = [
    [
      "gpu",
      `${adapter}${adapter === "hardware" ? "" : " (software)"}, mixed`,
      explicit,
      countFor(adapter),
      { adapter },
    ],
    ["cpu", "CPU engine, float64", all, 2 ** 12, { backend: "cpu" }],
  ];
  for (const [name, title, methods, count, options] of plots) {
    const series = [];
    for (const method of methods) series.push(await curve(method, count, options));
    const path = `docs/work-precision-${name}.svg`;
    const axes = { x: { label: "time for each particle (µs)", log: true }, y: { label: "error at t = 1", log: true } };
    writeFileSync(path, linePlot({ title, ...axes, series, width: 440 }));
    console.log(path);
  }
}
