/**
 * The CPU check. Some particles are taken from the GPU before and after a short window of steps, and the CPU takes
 * the same steps from the same states. The window is short, so that chaos has no time to part the two.
 */
import { tabulate } from "../../base/numbers.js";
import { Energies } from "../../engines/cpu/energy.js";
import type { Batch } from "../../engines/engine.js";
import { COLUMN, pickRows, STATUS } from "../../engines/layout.js";
import { type Schedule, timeAt } from "../../engines/schedule.js";
import type { CheckTally } from "../run/findings.js";
import type { IdRange } from "../run/outcome.js";
import type { Study } from "../study.js";

export const WINDOW_STEPS = 16;
export const TOLERANCE = { mixed: 1e-4, single: 2e-4 } as const;
/** In a window, two-float arithmetic holds the modified energy far better than this, and float32 far worse. */
const DRIFT = 1e-10;
/** A few float32 roundings, and how much of their effect the GPU's own roundings may add up to. */
const NUDGE = 2 ** -22;
const NUDGES = 16;

export interface Window {
  readonly from: number;
  readonly to: number;
  readonly indices: readonly number[];
  readonly rows: Float64Array;
}

export function checkPassed({ maxError, drifting, sampled }: CheckTally, precision: keyof typeof TOLERANCE): boolean {
  return maxError <= TOLERANCE[precision] && drifting <= sampled / 2;
}

const evenly = (count: number, among: number): number[] =>
  tabulate(Math.min(count, among), (k) => (count >= among ? k : Math.round((k * (among - 1)) / (count - 1))));

/** Takes active particles from all through the batch: its share of 256, and at least 8. */
export async function openWindow(
  study: Study,
  batch: Batch,
  range: IdRange,
  from: number,
  to: number,
): Promise<Window> {
  const { width, tail } = study.pusher;
  const wanted = Math.max(8, Math.ceil((256 * range.count) / study.about.count));
  const candidates = evenly(Math.min(4096, Math.ceil((wanted * range.count) / Math.max(batch.active, 1))), range.count);
  const rows = await batch.pick(candidates);
  const active = [...candidates.keys()].filter((k) => rows[k * width + tail + COLUMN.status] === STATUS.active);
  const chosen = evenly(wanted, active.length).map((k) => active[k]);
  return { from, to, indices: chosen.map((k) => candidates[k]), rows: pickRows(rows, chosen, width) };
}

/** One particle's passage through a window. */
interface Passage {
  readonly before: Float64Array;
  readonly after: Float64Array;
}

/** How far two passages differ in their changes of x, v and r^2, each relative to what the motion makes of it. */
function disagreement(a: Passage, b: Passage, d: number, duration: number): number {
  const [status, step] = [2 * d + COLUMN.status, 2 * d + COLUMN.step];
  if (a.after[status] > STATUS.lost && b.after[status] > STATUS.lost) return 0;
  if (a.after[status] !== b.after[status] || a.after[step] !== b.after[step]) return 1;
  const norm = (at: number, value: (k: number) => number): number => Math.hypot(...tabulate(d, (k) => value(at + k)));
  const gap = (at: number): number => norm(at, (k) => a.after[k] - a.before[k] - (b.after[k] - b.before[k]));
  const held = ({ after }: Passage): number =>
    after[2 * d + COLUMN.s] * (2 * after[2 * d + COLUMN.base] + after[2 * d + COLUMN.s]);
  const speed = Math.max(
    norm(d, (k) => a.before[k]),
    norm(d, (k) => a.after[k]),
    1e-15,
  );
  const reach = speed * duration + 1e-2 * norm(0, (k) => a.before[k]);
  const energy = speed ** 2 + Math.abs(held(a)) + Math.abs(a.before[2 * d + COLUMN.energy0]);
  const error = Math.max(gap(0) / reach, gap(d) / speed, Math.abs(held(a) - held(b)) / energy);
  return Number.isNaN(error) ? 1 : Math.min(error, 1);
}

export async function closeWindow(
  study: Study,
  batch: Batch,
  first: number,
  window: Window,
  tally: CheckTally,
): Promise<void> {
  const { pusher, schedule, model } = study;
  const { width, tail } = pusher;
  const { from, to } = window;
  const d = model.dimension;
  const duration = Math.abs(timeAt(schedule, to) - timeAt(schedule, from));
  const energies = new Energies(pusher);
  const onCpu = (before: Float64Array, steps: Schedule = schedule): Passage => {
    const after = before.slice();
    pusher.push(after, steps, from, to);
    return { before, after };
  };
  /** The most that a few roundings of the position or of the step change the passage. */
  const sensitivity = (cpu: Passage): number => {
    const size = NUDGE * Math.max(...cpu.before.subarray(0, d).map(Math.abs));
    const twins = [1, -1].flatMap((sign) => [
      onCpu(
        cpu.before,
        schedule.map((leg) => ({ ...leg, h: leg.h * (1 + sign * NUDGE) })),
      ),
      ...tabulate(Math.min(d, 3), (axis) =>
        onCpu(cpu.before.map((value, k) => (k === axis ? value + sign * NUDGES * size : value))),
      ),
    ]);
    return Math.max(
      ...twins.map((twin, k) => disagreement(cpu, twin, d, duration) * (k % (twins.length / 2) === 0 ? NUDGES : 1)),
    );
  };
  const errorOf = (row: Float64Array, kind: "modifiedError" | "physicalError"): number => {
    energies.measure(row, 1);
    return energies[kind][0];
  };
  /** Whether the step is so far from resolving the orbit that even float64 makes no sense of it. */
  const wild = ({ before, after }: Passage): boolean =>
    after[tail + COLUMN.status] > STATUS.lost ||
    errorOf(after, "physicalError") > errorOf(before, "physicalError") + 0.5;

  const onGpu = await batch.pick(window.indices);
  for (const [k, index] of window.indices.entries()) {
    const [before, after] = [window.rows, onGpu].map((rows) => rows.slice(k * width, (k + 1) * width));
    const cpu = onCpu(before);
    const error = disagreement(cpu, { before, after }, d, duration);
    const suspect = error > TOLERANCE[model.precision];
    tally.sampled++;
    if (suspect && after[tail + COLUMN.status] > STATUS.lost) tally.failedOnGpu++;
    else if (suspect && (wild(cpu) || error <= sensitivity(cpu))) tally.sensitive++;
    else if (error > tally.maxError)
      Object.assign(tally, { maxError: error, worst: { id: first + index, step: from } });
    if (model.precision !== "mixed" || !model.sav || after[tail + COLUMN.status] > STATUS.lost) continue;
    if (errorOf(after, "modifiedError") > 2 * errorOf(before, "modifiedError") + DRIFT && !wild(cpu)) tally.drifting++;
  }
}
