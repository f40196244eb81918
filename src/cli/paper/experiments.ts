/** The paper's three kinds of experiment: energy over time, global error against h, and CPU time against eps. */
import { median, tabulate } from "../../base/numbers.js";
import type { Study } from "../../study/study.js";
import { Orbit, type Passage, studyOf } from "./orbit.js";
import { type Case, LONG_STEP, PROBLEMS } from "./problems.js";
import { globalError, referenceSolution } from "./reference.js";

export interface EnergyRun extends Case, Passage {
  /** The end of each window of time, and the largest errors after any step within it. */
  readonly t: readonly number[];
  readonly modified: readonly number[];
  readonly physical: readonly number[];
}

export interface ErrorRun extends Case, Passage {
  readonly h: number;
  /** At T = 1, and NaN if the orbit failed before that. */
  readonly error: number;
}

export interface TimingRun extends Case, Passage {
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
const WINDOWS = 200;
const QUICK_SHARE = 1 / 50;

function energyRun(which: Case, study: Study, end: number): EnergyRun {
  const orbit = new Orbit(study, LONG_STEP);
  const window = Math.round(end / LONG_STEP / WINDOWS);
  const history = { t: [] as number[], modified: [] as number[], physical: [] as number[] };
  while (history.t.length < WINDOWS && !orbit.passage().failed) {
    const worst = { modified: 0, physical: 0 };
    for (let step = 0; step < window && orbit.advance(1); step++) {
      const { modified, physical } = orbit.energyErrors();
      worst.modified = Math.max(worst.modified, modified);
      worst.physical = Math.max(worst.physical, physical);
    }
    history.t.push(orbit.passage().steps / (1 / LONG_STEP));
    history.modified.push(worst.modified);
    history.physical.push(worst.physical);
  }
  return { ...which, ...orbit.passage(), ...history };
}

/** `reference` is the state at T = 1. */
function errorRuns(which: Case, study: Study, reference: Float64Array): ErrorRun[] {
  return which.problem.exponents.map((k) => {
    const orbit = new Orbit(study, 2 ** -k);
    const error = orbit.advance(2 ** k) ? globalError(orbit.state(), reference) : Number.NaN;
    return { ...which, ...orbit.passage(), h: 2 ** -k, error };
  });
}

/** The median of the repeats that fit in `budget` seconds. As many again go before them, while the code is compiled. */
function timingRun(which: Case, study: Study, rule: TimingRun["rule"], budget: number): TimingRun {
  const h = rule === "fixed" ? LONG_STEP : which.value;
  const times: number[] = [];
  let orbit: Orbit;
  const until = performance.now() + 2000 * budget;
  do {
    orbit = new Orbit(study, h);
    const started = performance.now();
    orbit.advance(Math.round(TIMED_END / h));
    times.push((performance.now() - started) / 1000);
  } while (times.length < 6 || performance.now() < until);
  const passage = orbit.passage();
  return {
    ...which,
    ...passage,
    rule,
    h,
    seconds: passage.failed ? Number.NaN : median(times.slice(times.length >> 1)),
  };
}

async function timingRuns(budget: number): Promise<TimingRun[]> {
  const problem = PROBLEMS[4];
  const runs: TimingRun[] = [];
  for (const value of tabulate(7, (k) => 2 ** -(k + 6))) {
    for (const method of problem.methods) {
      const which = { problem, value, method };
      const study = await studyOf(which);
      runs.push(...STEP_RULES.map((rule) => timingRun(which, study, rule, budget)));
    }
  }
  return runs;
}

/** Runs everything. `quick` shortens the long runs and the timing, and changes no global error. */
export async function measure(quick: boolean, announce: (stage: string) => void): Promise<Measurements> {
  const share = quick ? QUICK_SHARE : 1;
  const [energy, errors, referenceErrors]: [EnergyRun[], ErrorRun[], number[]] = [[], [], []];
  const cases = PROBLEMS.flatMap((problem) => problem.values.map((value) => ({ problem, value })));
  const counted = (index: number): string => `[${index + 1}/${cases.length + 1}]`;
  for (const [index, { problem, value }] of cases.entries()) {
    announce(`${counted(index)} Problem ${problem.number}, ${problem.parameter} = ${value}`);
    const [coarse, reference] = [1, 2].map((refinement) => referenceSolution(problem.system(value), 1, refinement));
    referenceErrors.push(globalError(coarse, reference));
    for (const method of problem.methods) {
      const which = { problem, value, method };
      const study = await studyOf(which);
      errors.push(...errorRuns(which, study, reference));
      energy.push(energyRun(which, study, share * problem.interval));
      // Timers get their turn, such as the one that keeps the folder's lock fresh.
      await new Promise((resume) => setTimeout(resume));
    }
  }
  announce(`${counted(cases.length)} CPU time on Problem 5`);
  const timings = await timingRuns(quick ? 0.01 : 0.05);
  return { share, referenceError: Math.max(...referenceErrors), energy, errors, timings };
}
