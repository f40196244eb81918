/** One batch on its way through a study: it is pushed from each event to the next, and what it shows is written down. */
import { indexAfter } from "../../base/numbers.js";
import type { Batch, Engine } from "../../engines/engine.js";
import { legAt, lengthBefore, timeAt } from "../../engines/schedule.js";
import { emptyState, fillState, type State } from "../../engines/state.js";
import { closeWindow, openWindow, WINDOW_STEPS, type Window } from "../checks/cpu-check.js";
import type { Study } from "../study.js";
import { type Findings, noFindings, unscale } from "./findings.js";
import type { IdRange } from "./outcome.js";
import type { Settler } from "./settle.js";
import { Tracer } from "./tracer.js";

/** Some particles at some step. If they have not `started`, nothing has been found of them yet, and `state` may be left out. */
export interface Work extends IdRange {
  readonly step: number;
  readonly started: boolean;
  readonly state?: State;
}

export const unstarted = (range: IdRange): Work => ({ ...range, step: 0, started: false });

export function stateFor(study: Study, { backend }: Engine, work: Work): State {
  const launch = (offset: number, count: number): Float64Array => study.launch(work.first + offset, count);
  return work.state ?? fillState(emptyState(backend, study.model.dimension, work.count), launch);
}

export class BatchRun {
  step: number;
  /** Steps of active particles so far. */
  particleSteps = 0;
  private findings = noFindings();
  private window?: Window;
  private tracer?: Tracer;

  private constructor(
    private readonly study: Study,
    private readonly settler: Settler,
    private readonly checked: boolean,
    readonly batch: Batch,
    readonly range: IdRange,
    step: number,
  ) {
    this.step = step;
  }

  static async start(study: Study, settler: Settler, engine: Engine, work: Work): Promise<BatchRun> {
    const state = stateFor(study, engine, work);
    const range = { first: work.first, count: work.count };
    const run = new BatchRun(study, settler, engine.backend === "gpu", await engine.load(state), range, work.step);
    try {
      run.tracer = await Tracer.create(study, settler, engine, state, work.first);
      if (work.started) return run;
      if (run.tracer) run.findings.tracePoints.push(run.tracer.start);
      await run.sample();
      return run;
    } catch (error) {
      run.dispose();
      throw error;
    }
  }

  /** False within a window of the CPU check, which a saved state would cut short. */
  get canBeSaved(): boolean {
    return this.window === undefined;
  }

  get atSnapshot(): boolean {
    return this.isAt(this.study.plan.snapshots);
  }

  private isAt(steps: readonly number[]): boolean {
    return steps[indexAfter(steps, this.step) - 1] === this.step;
  }

  private async sample(): Promise<void> {
    const { schedule, scales } = this.study;
    const observation = unscale(await this.batch.observe(lengthBefore(schedule, this.step)), scales);
    this.findings.series.push({ step: this.step, time: timeAt(schedule, this.step) * scales.time, ...observation });
  }

  /** Pushes towards step `until` for a fraction of a second at most, and stops at any event. */
  async advance(until: number): Promise<void> {
    const { study, batch, range, findings, step: from } = this;
    const { plan, about } = study;
    const leg = legAt(study.schedule, from);
    const lateWindow = this.checked ? about.steps - WINDOW_STEPS : Infinity;
    if (this.checked && !this.window && (from === 0 || from >= lateWindow)) {
      this.window = await openWindow(study, batch, range, from, Math.min(from + WINDOW_STEPS, about.steps));
    }
    const events = [plan.samples, plan.snapshots, [lateWindow]].map(
      (steps) => steps[indexAfter(steps, from)] ?? Infinity,
    );
    this.step = Math.min(until, leg.last, this.window?.to ?? Infinity, ...events);
    if (batch.active > 0) {
      const { step, seconds, crossings } = await batch.advance(leg, from, this.step);
      this.step = step;
      this.particleSteps += batch.active * (step - from);
      findings.pushSeconds += seconds;
      for (const some of crossings)
        if (some.indices.length > 0) findings.crossings.push(this.settler.crossings(some, range.first));
    }
    const points = await this.tracer?.follow(leg, from, this.step);
    if (points?.length) findings.tracePoints.push(points);
    if (this.window?.to === this.step) {
      await closeWindow(study, batch, range.first, this.window, findings.check);
      this.window = undefined;
    }
    if (this.isAt(plan.samples)) await this.sample();
  }

  /** What has been found since this was last called. */
  takeFindings(): Findings {
    const { findings } = this;
    this.findings = noFindings();
    return findings;
  }

  dispose(): void {
    this.batch.dispose();
    this.tracer?.dispose();
  }
}
