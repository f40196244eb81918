/** The steps of a run. They have one length, but for a shorter one that lands on an end time. */
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { grouped, short } from "../base/numbers.js";

/** A leg of a run: steps `first` to `last`, all of length `h`, from time `start` to time `end`. */
export interface Leg {
  readonly first: number;
  readonly last: number;
  readonly h: number;
  /** The length of the step before `first`, whose last rotation is still to be made. */
  readonly previous: number;
  readonly start: number;
  readonly end: number;
}

export type Schedule = readonly Leg[];

/** Where a run is to end, counted from its very start. An extended run has had several. */
export type Goal = { readonly steps: number } | { readonly end: number };

export const lastStep = (schedule: Schedule): number => schedule.at(-1)?.last ?? 0;

/** The leg that holds the step from `step` to `step + 1`, or else the last. */
export function legAt(schedule: Schedule, step: number): Leg {
  let k = 0;
  while (k < schedule.length - 1 && schedule[k].last <= step) k++;
  return schedule[k];
}

/** The length of the step that ended at `step`. */
export const lengthBefore = (schedule: Schedule, step: number): number =>
  step === 0 ? 0 : legAt(schedule, step - 1).h;

export function timeAt(schedule: Schedule, step: number): number {
  if (step === 0) return 0;
  const { first, last, h, start, end } = legAt(schedule, step - 1);
  return step === last ? end : start + (step - first) * h;
}

function append(schedule: Schedule, steps: number, h: number, landing?: number): Schedule {
  if (steps === 0) return schedule;
  const before = schedule.at(-1);
  const next = { first: lastStep(schedule), h, previous: before?.h ?? 0, start: before?.end ?? 0 };
  const leg = before?.h === h ? before : next;
  const last = next.first + steps;
  return [
    ...schedule.filter((other) => other !== leg),
    { ...leg, last, end: landing ?? leg.start + (last - leg.first) * h },
  ];
}

/** The schedule continued to `goal` in steps of `h`, which is negative for a run into the past. */
export function extend(schedule: Schedule, h: number, goal: Goal): Schedule {
  const [done, now] = [lastStep(schedule), schedule.at(-1)?.end ?? 0];
  const [place, steps] = "steps" in goal ? ["time.steps", goal.steps - done] : ["time.end", (goal.end - now) / h];
  if (steps < 0) {
    const cure =
      done > 0 ? "Give a later one; it is counted from the start of the run." : "Give it the sign of the step.";
    throw new InputError(place, `It lies before step ${grouped(done)}, where the run stands.`, cure);
  }
  if (!(done + steps <= LIMITS.steps)) {
    const problem = `That takes ${short(steps)} steps, and the limit is ${grouped(LIMITS.steps)}.`;
    throw new InputError(place, problem, "Check the units of the step and the end.");
  }
  if ("steps" in goal) return append(schedule, steps, h);
  const whole = Math.round(steps);
  if (Math.abs(steps - whole) <= 1e-13 * (done + whole)) return append(schedule, whole, h, goal.end);
  const regular = append(schedule, Math.floor(steps), h);
  return append(regular, 1, goal.end - (regular.at(-1)?.end ?? 0), goal.end);
}
