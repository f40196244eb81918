/** The paper's claims about the global error. */
import { short } from "../../base/numbers.js";
import { METHODS } from "../../physics/methods/methods.js";
import { extentOf } from "../../results/report/plot/scale.js";
import { bySav, caseName, groupsOf, nameOf, observedOrder, settingOf, TELLING_ERRORS } from "./analysis.js";
import type { ErrorRun } from "./experiments.js";
import { type Finding, methodTable, tally, verdictOf } from "./finding.js";

/** An observed order may be off by this part of the claimed one. */
const ORDER_TOLERANCE = 0.1;
/** Errors are compared across frequencies at the shortest step, where none has saturated. */
const COMPARED_STEP = 2 ** -12;
const LITTLE_GROWTH = 10;

const byMethod = (runs: readonly ErrorRun[]): ErrorRun[][] => groupsOf(runs, ({ method }) => method);

export function orders(claim: string, all: readonly ErrorRun[]): Finding {
  const found = byMethod(all.filter(bySav)).map((runs) => {
    const { method } = runs[0];
    const slopes = groupsOf(runs, caseName).map(observedOrder);
    const span = new Set(extentOf([slopes])?.map((slope) => slope.toFixed(2)));
    return {
      trials: slopes.map((slope) => Math.abs(slope / METHODS[method].order - 1) <= ORDER_TOLERANCE),
      text: `${[...span].join(" to ") || "unknown"} for ${nameOf(method)}`,
    };
  });
  const trials = found.flatMap((one) => one.trials);
  return {
    claim,
    verdict: verdictOf(trials),
    measured:
      `The observed order is ${found.map(({ text }) => text).join(", ")}; it is within ${100 * ORDER_TOLERANCE}% of the claim in ${tally(trials)} cases. ` +
      `It is the slope between the two shortest steps whose errors are above ${short(TELLING_ERRORS[0])}, and is left out where the errors do not fall below ${TELLING_ERRORS[1]}.`,
    evidence: methodTable(all, caseName, (runs) => observedOrder(runs).toFixed(2).replace("NaN", "–")),
  };
}

/** The runs are of one problem and one method, from the slowest motion to the fastest. */
const growthOf = (runs: readonly ErrorRun[]): number => runs[runs.length - 1].error / runs[0].error;

export function frequencyGrowth(claim: string, all: readonly ErrorRun[]): Finding {
  const runs = all.filter(({ h }) => h === COMPARED_STEP);
  const found = groupsOf(runs, ({ problem }) => problem).map((own) => {
    const sav = growthOf(own.filter(bySav));
    const least = Math.min(...byMethod(own.filter((run) => !bySav(run))).map(growthOf));
    return {
      trial: sav <= LITTLE_GROWTH && sav < least,
      text: `${short(sav)} in Problem ${own[0].problem.number} (the baselines' by ${short(least)} or more)`,
    };
  });
  const trials = found.map(({ trial }) => trial);
  return {
    claim,
    verdict: verdictOf(trials),
    measured:
      `From the lowest frequency to the highest, at h = 1/${1 / COMPARED_STEP}, E2-SAV's error is multiplied by ${found.map(({ text }) => text).join(", ")}. ` +
      `The factor is under ${LITTLE_GROWTH} and under theirs in ${tally(trials)} problems. The table has the errors.`,
    evidence: methodTable(runs, caseName, ([{ error }]) => short(error)),
  };
}

export function betterAccuracy(claim: string, all: readonly ErrorRun[]): Finding {
  // A baseline that failed has no error, and is beaten.
  const wins = (run: ErrorRun): boolean =>
    !run.failed &&
    !all.some(
      (other) => !bySav(other) && other.h === run.h && caseName(other) === caseName(run) && other.error <= run.error,
    );
  const runs = all.filter(bySav);
  const fastest = runs.filter(({ problem, value }) => value === problem.values.at(-1));
  const counts = (some: ErrorRun[]): string =>
    byMethod(some)
      .map((own) => `${nameOf(own[0].method)} in ${tally(own.map(wins))}`)
      .join(", ");
  return {
    claim,
    verdict: verdictOf(runs.map(wins)),
    measured: `The error is below both Boris's and AVF's at the same step for ${counts(runs)} runs. At ${settingOf(fastest[0])} alone, it is so for ${counts(fastest)}.`,
    evidence: methodTable(runs, caseName, (own) => tally(own.map(wins))),
  };
}
