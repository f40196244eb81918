/** The paper's claims about the global error. */
import { short } from "../../base/numbers.js";
import { METHODS } from "../../physics/methods/methods.js";
import { extentOf } from "../../results/report/plot/scale.js";
import {
  byMethod,
  caseName,
  groupsOf,
  nameOf,
  observedOrder,
  ROUNDING_ERROR,
  SATURATED_ERROR,
  settingOf,
  usesSav,
} from "./analysis.js";
import type { ErrorRun } from "./experiments.js";
import { countOf, type Finding, methodTable, verdictOf } from "./finding.js";

/** An observed order may be off by this part of the claimed one. */
const ORDER_TOLERANCE = 0.1;
/** Errors are compared across frequencies at the shortest step, where none has saturated. */
const COMPARED_STEP = 2 ** -12;
const LITTLE_GROWTH = 10;

/** The runs are of one method. For each case, whether it shows the method's order; and the range of the orders in words. */
function ordersOf(runs: readonly ErrorRun[]): { outcomes: boolean[]; text: string } {
  const { method } = runs[0];
  const observed = groupsOf(runs, caseName).map(observedOrder);
  const outcomes = observed.map((order) => Math.abs(order / METHODS[method].order - 1) <= ORDER_TOLERANCE);
  const ends = new Set(extentOf([observed])?.map((order) => order.toFixed(2)));
  const range = [...ends].join(" to ") || "unknown";
  return { outcomes, text: `${range} for ${nameOf(method)}` };
}

export function orders(claim: string, all: readonly ErrorRun[]): Finding {
  const found = byMethod(all.filter(usesSav)).map(ordersOf);
  const outcomes = found.flatMap((method) => method.outcomes);
  return {
    claim,
    verdict: verdictOf(outcomes),
    measured:
      `The observed order is ${found.map(({ text }) => text).join(", ")}; it is within ${100 * ORDER_TOLERANCE}% of the claim in ${countOf(outcomes)} cases. ` +
      `It is the slope between the two shortest steps whose errors are above ${short(ROUNDING_ERROR)}, and is left out where the errors do not fall below ${SATURATED_ERROR}.`,
    evidence: methodTable(all, caseName, (runs) => observedOrder(runs).toFixed(2).replace("NaN", "–")),
  };
}

/** The runs are of one problem and one method, from the slowest motion to the fastest. */
const growthOf = (runs: readonly ErrorRun[]): number => runs[runs.length - 1].error / runs[0].error;

/** The runs are of one problem. Whether the SAV method's error grows little, and less than every baseline's. */
function compareGrowth(runs: readonly ErrorRun[]): { outcome: boolean; text: string } {
  const ofSav = growthOf(runs.filter(usesSav));
  const baselines = byMethod(runs.filter((run) => !usesSav(run)));
  const ofBestBaseline = Math.min(...baselines.map(growthOf));
  return {
    outcome: ofSav <= LITTLE_GROWTH && ofSav < ofBestBaseline,
    text: `${short(ofSav)} in Problem ${runs[0].problem.number} (the baselines' by ${short(ofBestBaseline)} or more)`,
  };
}

export function frequencyGrowth(claim: string, all: readonly ErrorRun[]): Finding {
  const runs = all.filter(({ h }) => h === COMPARED_STEP);
  const found = groupsOf(runs, ({ problem }) => problem).map(compareGrowth);
  const outcomes = found.map(({ outcome }) => outcome);
  return {
    claim,
    verdict: verdictOf(outcomes),
    measured:
      `From the lowest frequency to the highest, at h = 1/${1 / COMPARED_STEP}, E2-SAV's error is multiplied by ${found.map(({ text }) => text).join(", ")}. ` +
      `The factor is under ${LITTLE_GROWTH} and under theirs in ${countOf(outcomes)} problems. The table has the errors.`,
    evidence: methodTable(runs, caseName, ([{ error }]) => short(error)),
  };
}

export function betterAccuracy(claim: string, all: readonly ErrorRun[]): Finding {
  const baselinesOf = (run: ErrorRun): ErrorRun[] =>
    all.filter((other) => !usesSav(other) && other.h === run.h && caseName(other) === caseName(run));
  // A baseline that failed has no error, and is beaten.
  const wins = (run: ErrorRun): boolean => !run.failed && !baselinesOf(run).some(({ error }) => error <= run.error);
  const runs = all.filter(usesSav);
  const fastest = runs.filter(({ problem, value }) => value === problem.values.at(-1));
  const counts = (some: ErrorRun[]): string =>
    byMethod(some)
      .map((group) => `${nameOf(group[0].method)} in ${countOf(group.map(wins))}`)
      .join(", ");
  return {
    claim,
    verdict: verdictOf(runs.map(wins)),
    measured: `The error is below both Boris's and AVF's at the same step for ${counts(runs)} runs. At ${settingOf(fastest[0])} alone, it is so for ${counts(fastest)}.`,
    evidence: methodTable(runs, caseName, (group) => countOf(group.map(wins))),
  };
}
