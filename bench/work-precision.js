// Error against time for Problem 5 with eps = 0.1, from t = 0 to 1. It writes the plots of docs/performance.md.
import { readFileSync, writeFileSync } from "node:fs";
import { tabulate } from "../src/base/numbers.js";
import { globalError } from "../src/cli/paper/reference.js";
import { measureRate, scenarioOf, WORKLOADS } from "../src/library/examples/workloads.js";
import { METHODS } from "../src/physics/methods/methods.js";
import { linePlot } from "../src/results/report/plot/line-plot.js";
import { api, countFor, presentAdapters, ratesOf, START } from "./common.js";

const [PROBLEM_5] = WORKLOADS;
const STEPS = tabulate(9, (k) => 2 ** (k + 3));
const { x, v } = JSON.parse(readFileSync("test/fixtures/charged-particle-answers.json", "utf8")).cases.find(
  ({ problem, eps }) => problem === 5 && eps === 0.1,
);

const withSteps = (steps) => ({ scenario: { ...PROBLEM_5.scenario, time: { step: 1 / steps } } });

/** The time is that of one particle in a large ensemble. Only an implicit method's rate depends on the step. */
async function curves(methods, count, options) {
  const loadOf = (method) => ({ count, method, precision: "mixed" });
  const rateOf = (method, steps) => measureRate(api, withSteps(steps), loadOf(method), options);
  const rates = await ratesOf(Object.fromEntries(methods.map((method) => [method, [loadOf(method), options]])));
  const series = methods.map((name) => ({ name, x: [], y: [], style: "both" }));
  for (const { name, x: times, y: errors } of series) {
    for (const steps of STEPS) {
      const scenario = scenarioOf(withSteps(steps), { ...loadOf(name), steps });
      const { position, velocity } = (await api.run(scenario, { ...options, particles: START })).particles;
      times.push((1e6 * steps) / (METHODS[name].implicit ? await rateOf(name, steps) : rates[name]));
      errors.push(globalError(Float64Array.of(...position, ...velocity), Float64Array.of(...x, ...v)));
    }
  }
  return series;
}

export async function workPrecision() {
  const [adapter] = await presentAdapters();
  const all = Object.keys(METHODS).filter((name) => METHODS[name].steps["full-orbit"]);
  const explicit = all.filter((name) => !METHODS[name].implicit);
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
    const series = await curves(methods, count, options);
    const path = `docs/work-precision-${name}.svg`;
    const axes = { x: { label: "time for each particle (µs)", log: true }, y: { label: "error at t = 1", log: true } };
    writeFileSync(path, linePlot({ title, ...axes, series, width: 440 }));
    console.log(path);
  }
}
