/** Which particles the step check follows, and how far. Work is counted and never timed, so the verdict is reproducible. */
import { clamp, tabulate, total } from "../../../base/numbers.js";
import type { Subject } from "./subject.js";

/** Some particles, taken through the first `steps` steps of the run. */
export interface TrialPlan {
  readonly ids: readonly number[];
  readonly steps: number;
  /** The reference takes this many steps for each one of the run. */
  readonly refinement: number;
  /** Whether whole orbits are compared too, and not only short intervals of them. */
  readonly wholeOrbits: boolean;
}

/** The square of the golden ratio, so that the two steps share no resonance and no grid of times. */
const REFINEMENT = (3 + Math.sqrt(5)) / 2;

/** Up to this many particles are judged one by one. More are judged as a distribution. */
export const FEW = 16;
const SAMPLE = { fewest: 8, usual: 64, ofShortRun: 256, most: 1024, shareOfEnsemble: 1 / 8 } as const;

/** In units of `stepCost`. Any run may take the least, which is a second or less. */
const WORK = { ofShortRun: 5e5, least: 8e6, most: 8e7 } as const;
/** A large run affords more: a twentieth of its time, on a GPU that is a thousand times as fast as one core. */
const SHARE_OF_RUN = 1 / 20_000;
/** For the search for thin structure: the work in the smallest run, and the refinement that is sought beyond that. */
const FINE = { work: 1e5, refinement: 25, mostRefinement: 100 * REFINEMENT, shareOfBudget: 1 / 8 } as const;
/** The pusher's own work in a step, as a number of further particles. */
const OVERHEAD = 1;

/** `count` ids. Drawn particles are independent; listed ones may be sorted or periodic, so they are taken from all over. */
function sampleIds(subject: Subject, count: number): number[] {
  if (subject.drawn || count === subject.count) return tabulate(count, (k) => k);
  return tabulate(count, (k) => {
    const first = Math.floor((k * subject.count) / count);
    const next = Math.floor(((k + 1) * subject.count) / count);
    return first + Math.floor(((k * REFINEMENT) % 1) * (next - first));
  });
}

/** The work of one step of a trial: the copies at the run's step, the reference, its neighbours, and the comparisons. */
function workPerStep({ stepCost }: Subject, count: number, wholeOrbits: boolean): number {
  const local = (count + OVERHEAD) * (2 + REFINEMENT);
  const whole = count + OVERHEAD + Math.min(count, FEW) * REFINEMENT;
  return stepCost * (wholeOrbits ? local + whole : local);
}

/** The work of some trials, as a part of what any run may take. */
export function budgetsSpentOn(subject: Subject, plans: readonly TrialPlan[]): number {
  return (
    total(plans.map(({ ids, steps, wholeOrbits }) => steps * workPerStep(subject, ids.length, wholeOrbits))) /
    WORK.least
  );
}

/** One particle with as fine a reference as can be had, for a sheet or a coil that two similar steps both pass over. */
function fineTrial(subject: Subject, steps: number, work: number): TrialPlan[] {
  const oneOrbit = steps * subject.stepCost;
  const wanted = FINE.work / oneOrbit + FINE.refinement + subject.count / 4;
  const refinement = Math.min(wanted, FINE.mostRefinement, (FINE.shareOfBudget * work) / oneOrbit);
  return refinement > 2 * REFINEMENT ? [{ ids: [0], steps, refinement, wholeOrbits: false }] : [];
}

/** Takes a few particles as far as half a budget allows, for their local errors alone. */
export function localTrial(
  subject: Subject,
  ids: readonly number[],
  steps: number,
  work: number = WORK.least,
): TrialPlan {
  const affordable = Math.floor(work / 2 / workPerStep(subject, ids.length, false));
  return { ids, steps: clamp(affordable, 1, steps), refinement: REFINEMENT, wholeOrbits: false };
}

/**
 * The whole run if the budget allows. If not, half goes to many particles and half takes a few of them further. If
 * even those fall short of the end, one goes on alone, for whatever the orbits meet only late.
 */
export function planTrials(subject: Subject, steps: number): TrialPlan[] {
  const work = clamp(SHARE_OF_RUN * subject.count * steps * subject.stepCost, WORK.least, WORK.most);
  const atMost = (count: number): number => Math.min(Math.floor(count), subject.count);
  const stepsFor = (count: number, share: number): number =>
    clamp(Math.floor((share * work) / workPerStep(subject, count, true)), 1, steps);
  const countFor = (share: number, fewest: number, most: number): number => {
    let count = atMost(most);
    while (count > fewest && stepsFor(count, share) < steps) count--;
    return count;
  };
  const trial = (count: number, share: number): TrialPlan => ({
    ids: sampleIds(subject, count),
    steps: stepsFor(count, share),
    refinement: REFINEMENT,
    wholeOrbits: true,
  });

  const cheap = countFor(WORK.ofShortRun / work, SAMPLE.usual, SAMPLE.ofShortRun);
  const wanted = clamp(SAMPLE.shareOfEnsemble * subject.count, cheap, SAMPLE.most);
  const many = countFor(1, SAMPLE.usual, wanted);
  const together = stepsFor(many, 1) === steps || many <= SAMPLE.fewest;
  const plans = together ? [trial(many, 1)] : [trial(countFor(1 / 2, SAMPLE.fewest, many), 1 / 2), trial(many, 1 / 2)];
  plans.push(...fineTrial(subject, steps, work));
  const reachesEnd = plans.some((plan) => plan.steps === steps);
  return reachesEnd ? plans : [...plans, localTrial(subject, [0], steps, work)];
}
