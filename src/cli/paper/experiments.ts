/** The paper's three kinds of experiment: energy over time, global error against h, and CPU time against eps. */
import { median, tabulate } from "../../base/numbers.js";
import type { Study } from "../../study/study.js";
import { Orbit, type RunStatus, studyOf } from "./orbit.js";
import { type Case, LONG_STEP, PROBLEMS } from "./problems.js";
import { globalError, referenceSolution } from "./reference.js";

export interface EnergyRun extends Case, RunStatus {
  /** The end of each of the equal parts of the interval, and the largest errors after any step within it. */
  readonly t: readonly number[];
  readonly modified: readonly number[];
  readonly physical: readonly number[];
}

export interface ErrorRun extends Case, RunStatus {
  readonly h: number;
  /** At T = 1, and NaN if the orbit failed before that. */
  readonly error: number;
}

export interface TimingRun extends Case, RunStatus {
  /** Whether h is that of the long runs, or equal to eps. */
  readonly rule: (typeof STEP_RULES)[number];
  readonly h: number;
  /** To reach `TIMED_END`, and NaN if the orbit failed before that. */
  readonly seconds: number;
}

export interface Measurements {
  /** The long runs cover this part of their intervals. */
  readonly share: number;
  /** The largest change of a reference solution when its steps are halved. */
  readonly referenceError: number;
  readonly energy: readonly EnergyRun[];
  readonly errors: readonly ErrorRun[];
  readonly timings: readonly TimingRun[];
}

const STEP_RULES = ["fixed", "eps"] as const;
export const TIMED_END = 1;
/** The energy error is kept for this many parts of an interval. */
const ENERGY_POINTS = 200;
const QUICK_SHARE = 1 / 50;

function energyRun(testCase: Case, study: Study, end: number): EnergyRun {
  const orbit = new Orbit(study, LONG_STEP);
  const stepsPerPoint = Math.round(end / LONG_STEP / ENERGY_POINTS);
  const history = { t: [] as number[], modified: [] as number[], physical: [] as number[] };
  while (history.t.length < ENERGY_POINTS && !orbit.status().failed) {
    const worst = { modified: 0, physical: 0 };
    for (let step = 0; step < stepsPerPoint && orbit.advance(1); step++) {
      const { modified, physical } = orbit.energyErrors();
      worst.modified = Math.max(worst.modified, modified);
      worst.physical = Math.max(worst.physical, physical);
    }
    history.t.push(orbit.status().steps / (1 / LONG_STEP));
    history.modified.push(worst.modified);
    history.physical.push(worst.physical);
  }
  return { ...testCase, ...orbit.status(), ...history };
}

/** `reference` is the state at T = 1. */
function errorRuns(testCase: Case, study: Study, reference: Float64Array): ErrorRun[] {
  return testCase.problem.exponents.map((k) => {
    const orbit = new Orbit(study, 2 ** -k);
    const error = orbit.advance(2 ** k) ? globalError(orbit.state(), reference) : Number.NaN;
    return { ...testCase, ...orbit.status(), h: 2 ** -k, error };
  });
}

/** The median of the repeats that fit in `budget` seconds. As many again go before them, as a warm-up for the compiler. */
function timingRun(testCase: Case, study: Study, rule: TimingRun["rule"], budget: number): TimingRun {
  const h = rule === "fixed" ? LONG_STEP : testCase.value;
  const times: number[] = [];
  let orbit: Orbit;
  const until = performance.now() + 2000 * budget;
  do {
    orbit = new Orbit(study, h);
    const started = performance.now();
    orbit.advance(Math.round(TIMED_END / h));
    times.push((performance.now() - started) / 1000);
  } while (times.length < 6 || performance.now() < until);
  const status = orbit.status();
  const afterWarmUp = times.slice(Math.floor(times.length / 2));
  return { ...testCase, ...status, rule, h, seconds: status.failed ? Number.NaN : median(afterWarmUp) };
}

async function timingRuns(budget: number): Promise<TimingRun[]> {
  const problem = PROBLEMS[4];
  const runs: TimingRun[] = [];
  for (const value of tabulate(7, (k) => 2 ** -(k + 6))) {
    for (const method of problem.methods) {
      const testCase = { problem, value, method };
      const study = await studyOf(testCase);
      runs.push(...STEP_RULES.map((rule) => timingRun(testCase, study, rule, budget)));
    }
  }
  return runs;
}

/** Runs everything. `quick` shortens the long runs and the timing, and changes no global error. */
export async function measure(quick: boolean, announce: (stage: string) => void): Promise<Measurements> {
  const share = quick ? QUICK_SHARE : 1;
  const energy: EnergyRun[] = [];
  const errors: ErrorRun[] = [];
  const referenceErrors: number[] = [];
  const cases = PROBLEMS.flatMap((problem) => problem.values.map((value) => ({ problem, value })));
  const stageNumber = (index: number): string => `[${index + 1}/${cases.length + 1}]`;
  for (const [index, { problem, value }] of cases.entries()) {
    announce(`${stageNumber(index)} Problem ${problem.number}, ${problem.parameter} = ${value}`);
    const coarse = referenceSolution(problem.system(value), 1);
    const reference = referenceSolution(problem.system(value), 1, 2);
    referenceErrors.push(globalError(coarse, reference));
    for (const method of problem.methods) {
      const testCase = { problem, value, method };
      const study = await studyOf(testCase);
      errors.push(...errorRuns(testCase, study, reference));
      energy.push(energyRun(testCase, study, share * problem.interval));
      // Timers get their turn, such as the one that keeps the folder's lock fresh.
      await new Promise((resume) => setTimeout(resume));
    }
  }
  announce(`${stageNumber(cases.length)} CPU time on Problem 5`);
  const timings = await timingRuns(quick ? 0.01 : 0.05);
  return { share, referenceError: Math.max(...referenceErrors), energy, errors, timings };
}
