// The paper's problems as scenarios, with answers that were computed elsewhere.
import { readFileSync } from "node:fs";
import { PROBLEMS } from "../../../src/cli/paper/problems.js";
import { largest } from "../../support/runs.js";

export const CASES = JSON.parse(readFileSync(new URL("solutions.json", import.meta.url), "utf8")).cases.map(
  (given) => ({
    ...given,
    state: Float64Array.from(given.state),
    system: PROBLEMS[given.problem - 1].system(given.value),
  }),
);

export const OSCILLATORS = CASES.filter(({ problem }) => problem <= 3);

export function scenarioOf({ system: { scenario } }, method, time) {
  return {
    ...scenario,
    integrator: { ...scenario.integrator, method },
    time,
    diagnostics: { histogram: [], trajectories: { particles: 0 } },
  };
}

/** The final positions, then the final velocities. */
export const stateOf = ({ particles }) => Float64Array.from([...particles.position, ...particles.velocity]);

/** The largest error of the modified energy at any sampled time. */
export const modifiedError = ({ series, summary }) =>
  Math.max(largest(series.modified_error_max), summary.energy.modifiedMaxRelError);
