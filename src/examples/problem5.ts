import text from "../../examples/problem5.toml";
import type { MethodName } from "../methods/methods.js";
import type { Scenario } from "../scenario/schema.js";
import { parseScenario } from "../scenario/text.js";

export interface Workload {
  readonly count: number;
  readonly steps: number;
  readonly method: MethodName;
  readonly precision: "mixed" | "single";
}

/** A scenario with another size and method, and the default diagnostics. */
export function withWorkload(scenario: Scenario, { count, steps, method, precision }: Workload): Scenario {
  return {
    ...scenario,
    particles: { ...scenario.particles, count },
    integrator: { ...scenario.integrator, method, precision },
    time: { step: scenario.time.step, steps },
    diagnostics: {},
  };
}

/** The paper's Problem 5 as an ensemble, for self-tests and benchmarks. */
export const problem5 = (workload: Workload): Scenario => withWorkload(parseScenario(text), workload);
