import { readFileSync } from "node:fs";
import { createSimulation, run } from "../../dist/node.js";

/** `.ci/run` sets the adapter. With no adapter at all, a GPU test fails. */
export const GPU = { backend: "gpu", adapter: process.env.GYROSAV_TEST_ADAPTER ?? "auto", stepCheck: false };
export const CPU = { backend: "cpu", stepCheck: false };
/** The step check is most of a small run's cost, so those two leave it out. This is a run as users make it. */
export const JUDGED = { backend: "cpu" };

/** The default histograms cost a survey of orbits and much of a shader, so a test that wants any names them. */
const lean = (scenario) => ({ ...scenario, diagnostics: { histogram: [], ...scenario.diagnostics } });

export const onCpu = (scenario, options) => run(lean(scenario), { ...CPU, ...options });

/** The particles after `steps` steps, or at the end. */
export async function particlesOf(scenario, options, steps = Infinity) {
  const simulation = await createSimulation(lean(scenario), options);
  try {
    await simulation.step(steps);
    return await simulation.particles();
  } finally {
    await simulation.dispose();
  }
}

/** Every way to run a scenario: a name, and a function that runs it so. */
export const ALL_ENGINES = [
  ["cpu", onCpu],
  ...["mixed", "single"].map((precision) => [
    precision,
    async (scenario, options) => {
      const result = await run(
        { ...lean(scenario), integrator: { ...scenario.integrator, precision } },
        { ...GPU, ...options },
      );
      if (!result.summary.check.passed) throw new Error(result.summary.warnings[0]);
      return result;
    },
  ]),
];
export const GPU_ENGINES = ALL_ENGINES.slice(1);

/**
 * For tests whose subject is not the arithmetic. Compiling shaders is most of their time, so `npm test` runs them on
 * the CPU and in mixed precision, and `.ci/run` adds single precision in its pass on the second adapter.
 */
export const ENGINES = process.env.GYROSAV_TEST_PRECISION === "single" ? ALL_ENGINES.slice(2) : ALL_ENGINES.slice(0, 2);

export const ANSWERS = JSON.parse(
  readFileSync(new URL("../fixtures/charged-particle-answers.json", import.meta.url)),
).cases;

export const one = (at, value) => ({ position: { type: "point", at }, velocity: { type: "fixed", value } });

/** The paper's Problem 4 or 5. */
export function paperProblem(problem, eps, method, time) {
  const B = ["0", "0", problem === 4 ? "1 / eps" : "sqrt(x^2 + y^2) / eps"];
  return {
    units: "normalized",
    field: [{ type: "formula", B, potential: "1 / (100 * sqrt(x^2 + y^2))", params: { eps } }],
    particles: one([0.7, 1, 0.1], [0.9, 0.5, 0.4]),
    integrator: { method, c0: 1 },
    time,
  };
}

/** Fields with no symmetry, in which orbits are chaotic. */
export const ANHARMONIC = {
  type: "formula",
  B: ["(y - z) / 2", "(x + z) / 2", "(y - x + 2) / 2"],
  potential: "(x^2 + 2*y^2 + 0.7*z^2) / 2 + x^4 / 4 + x^2 * y^2 / 5",
};

export const cloud = (count) => ({
  count,
  position: { type: "gaussian", sigma: 0.5 },
  velocity: { type: "gaussian", sigma: 0.5 },
});

export const vectorOf = (values, i = 0) => [...values.subarray(3 * i, 3 * i + 3)];
export const stateOf = ({ position, velocity }, i = 0) => [...vectorOf(position, i), ...vectorOf(velocity, i)];

/** The values, which must be some: a loop over none, or their maximum, would pass any check. */
export function nonEmpty(values) {
  if (!(values.length > 0)) throw new Error("There are no values to check.");
  return values;
}

/** The largest magnitude. It is NaN if any value is. */
export const largest = (values) => nonEmpty(values).reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export function largestGap(a, b) {
  if (a.length !== b.length) throw new Error(`${a.length} values cannot be compared with ${b.length}.`);
  return largest(Array.from(a, (value, k) => value - b[k]));
}

export const mean = (values) => nonEmpty(values).reduce((a, b) => a + b, 0) / values.length;
export const component = (values, k) => values.filter((_, i) => i % 3 === k);

export function variance(values) {
  const center = mean(values);
  return mean(values.map((value) => (value - center) ** 2));
}

/** The paper's global error. */
export function globalError(particles, { x, v }) {
  const relative = (got, exact) => Math.hypot(...exact.map((value, k) => got[k] - value)) / Math.hypot(...exact);
  return relative(particles.position, x) + relative(particles.velocity, v);
}

/** CODATA 2022. */
export const SI = {
  e: 1.602176634e-19,
  proton: 1.67262192595e-27,
  electron: 9.1093837139e-31,
  deuteron: 3.3435837768e-27,
  mu0: 1.25663706127e-6,
};
