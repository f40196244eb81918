/** What the CPU check's tally comes to, as data and in words. */
import { grouped, short } from "../../../base/numbers.js";
import type { CheckTally } from "../../run/findings.js";
import type { Outcome } from "../../run/outcome.js";
import { CAUSES } from "./causes.js";

export const TOLERANCE = { mixed: 1e-4, single: 2e-4 } as const;

/** The GPU against the CPU. A comparison is of one particle over a few steps. */
export interface CpuCheck {
  /** It is inconclusive if no comparison could be judged, and not needed if no step was taken on a GPU. */
  readonly verdict: "passed" | "failed" | "inconclusive" | "not-needed";
  /** True if it passed or was not needed. */
  readonly passed: boolean;
  readonly sampled: number;
  readonly judged: number;
  /** Comparisons that were set aside, because rounding alone could spoil even their first step. */
  readonly sensitive: number;
  readonly maxError: number;
  readonly tolerance: number;
}

/** False for a run on the CPU, for one of no steps, and for one whose particles all stopped at their birth. */
export const steppedOnGpu = ({ backend, totals, findings }: Outcome): boolean =>
  backend === "gpu" && (totals.particleSteps > 0 || findings.check.sampled > 0);

export function cpuCheckOf(tally: CheckTally, needed: boolean, precision: keyof typeof TOLERANCE): CpuCheck {
  const { sampled, sensitive, failedOnGpu, drifting, maxError } = tally;
  const tolerance = TOLERANCE[precision];
  const judged = sampled - sensitive - failedOnGpu;
  let verdict: CpuCheck["verdict"] = "passed";
  if (maxError > tolerance || drifting > sampled / 2) verdict = "failed";
  else if (judged === 0) verdict = needed ? "inconclusive" : "not-needed";
  const passed = verdict === "passed" || verdict === "not-needed";
  return { verdict, passed, sampled, judged, sensitive, maxError, tolerance };
}

export function cpuVerdict({ verdict }: CpuCheck): string {
  return { passed: "passed", failed: "FAILED", inconclusive: "inconclusive", "not-needed": "not needed" }[verdict];
}

/** What was judged, and what was found. */
export function cpuEvidence({ verdict, sampled, judged, maxError, tolerance }: CpuCheck): string {
  if (verdict === "not-needed") return "no step was taken on a GPU";
  if (sampled === 0) return "no particle of the sample took a step";
  const comparisons = `${grouped(sampled)} ${sampled === 1 ? "comparison" : "comparisons"} with float64`;
  if (judged === 0) return `${comparisons}, and none could be judged`;
  const some = judged < sampled ? `${grouped(judged)} of ` : "";
  return `${some}${comparisons}, largest error ${short(maxError)}, tolerance ${short(tolerance)}`;
}

function failureWarning({ findings, adapter, stepCheck }: Outcome, { maxError, tolerance }: CpuCheck): string {
  const heading = `THE CPU CHECK FAILED on ${adapter.name}`;
  const otherEngine = "Use another adapter, or the CPU backend.";
  if (maxError <= tolerance) {
    return `${heading}: the GPU's two-float arithmetic does not hold the modified energy. Do not use these results. ${otherEngine}`;
  }
  const { worst } = findings.check;
  const fault = `particle ${worst?.id} differs by ${short(maxError)} after step ${worst?.step}, and the tolerance is ${short(tolerance)}`;
  const cause = worst?.cause ?? (stepCheck?.verdict === "too-long" ? "step" : undefined);
  const advice = cause
    ? `The likely cause: ${CAUSES[cause]}, or use the CPU backend. If the check still fails, test the adapter with "gyrosav doctor".`
    : `Neither the step, the field nor the limits of float32 seem to explain it, so the adapter may be at fault. ${otherEngine}`;
  return `${heading}: ${fault}. Do not use these results. ${advice}`;
}

export function cpuCheckWarnings(outcome: Outcome): string[] {
  const { check: tally } = outcome.findings;
  const check = cpuCheckOf(tally, steppedOnGpu(outcome), outcome.about.scenario.integrator.precision);
  const cure = tally.unjudgedCause
    ? `The likely cause: ${CAUSES[tally.unjudgedCause]}, or use the CPU backend.`
    : "Shorten the step, move the origin near the particles, or use the CPU backend.";
  const warnings = check.verdict === "failed" ? [failureWarning(outcome, check)] : [];
  if (tally.sensitive > tally.sampled / 10) {
    const heading = check.verdict === "inconclusive" ? "The CPU check is inconclusive. " : "";
    const share = `${grouped(tally.sensitive)} of ${grouped(tally.sampled)}`;
    warnings.push(
      `${heading}In ${share} comparisons, float32 rounding alone changes the orbit by more than the tolerance. ${cure}`,
    );
  }
  if (tally.failedOnGpu > 0) warnings.push(`Some particles failed in float32 where float64 went on. ${cure}`);
  return warnings;
}
