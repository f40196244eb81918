/** Streams an ensemble of any size through an engine, one batch after another, each to the end of the run. */
import { RunError } from "../../base/errors.js";
import { grouped, tabulate } from "../../base/numbers.js";
import { DeviceError, type Engine } from "../../engines/engine.js";
import { type State, subState } from "../../engines/state.js";
import { stepWarnings } from "../checks/step/messages.js";
import { checkStep } from "../checks/step/step-check.js";
import type { Study } from "../study.js";
import { BatchRun, stateFor, unstarted, type Work } from "./batch-run.js";
import { type Findings, mergeFindings, noFindings } from "./findings.js";
import { tallyLossTimes } from "./loss-times.js";
import type { IdRange, Outcome, Particles } from "./outcome.js";
import { Meter, type Progress } from "./progress.js";
import { Settler } from "./settle.js";
import { noTotals, type Totals } from "./totals.js";

/** A saved state of some particles. */
export interface Part extends IdRange {
  readonly step: number;
}

/** Where states are kept, so that a run can go on from them. Nothing that is kept counts until it is committed. */
export interface Checkpoint {
  readonly findings: Findings;
  /** The latest state of each batch that has started, by id. */
  readonly heads: readonly Part[];
  readonly snapshots: readonly Part[];
  load(part: Part): State;
  /** A head takes the place of any that has some of its particles. */
  keep(part: Part, state: State, role: "heads" | "snapshots"): void;
  commit(findings: Findings, final: boolean): void;
}

export interface StreamOptions {
  readonly range: IdRange;
  readonly engine: Engine;
  /** Opens another engine, after the device was lost. */
  reopen(): Promise<Engine>;
  /** Takes the particles of a snapshot, and at the last step those of the result, by rising id. */
  deliver(step: number, particles: Particles): void | Promise<void>;
  readonly batchSize?: number;
  readonly checkpoint?: Checkpoint;
  readonly checkpointSeconds?: number;
  readonly signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  onIncident?(text: string): void;
}

/** Faults in a row, with no progress between them, after which the run gives up. */
const MOST_LOSSES = 3;
const SMALLEST_BATCH = 256;

class Stream {
  private engine: Engine;
  private batchSize: number;
  private readonly settler: Settler;
  private readonly meter: Meter;
  private readonly findings: Findings;
  private readonly totals: Totals;
  private readonly incidents: string[] = [];
  /** What is left to do: the started batches and any that were split, and then the ids from `fresh` on. */
  private readonly queue: Work[];
  private fresh: number;
  private losses = 0;
  private saveAt: number;

  constructor(
    private readonly study: Study,
    private readonly options: StreamOptions,
  ) {
    const { engine, checkpoint, range } = options;
    this.engine = engine;
    this.batchSize = Math.min(options.batchSize ?? engine.batchSize, engine.largestBatch);
    this.settler = new Settler(study);
    this.findings = checkpoint?.findings ?? noFindings();
    this.totals = noTotals(study.about.causes.length);
    this.queue = (checkpoint?.heads ?? []).map((head) => ({ ...head, started: true }));
    this.fresh = this.queue.reduce((first, work) => first + work.count, range.first);
    this.meter = new Meter(
      range.count * study.about.steps,
      this.queue.reduce((done, work) => done + work.count * work.step, 0),
      options.onProgress,
    );
    this.saveAt = performance.now() + 1000 * (options.checkpointSeconds ?? 10);
  }

  private async deliver({ first, step }: Part, state: State): Promise<void> {
    const totals = step === this.study.about.steps ? this.totals : undefined;
    const particles = this.settler.particles(state, first, totals);
    if (totals) tallyLossTimes(totals, particles, this.study.about.end);
    await this.options.deliver(step, particles);
  }

  private get saveIsDue(): boolean {
    return performance.now() >= this.saveAt || this.options.signal?.aborted === true;
  }

  /** The next is due in ten seconds by default, or later if saving would take over a fiftieth of the time. */
  private commit(since: number): void {
    this.options.checkpoint?.commit(this.findings, false);
    const now = performance.now();
    this.saveAt = now + 1000 * (this.options.checkpointSeconds ?? Math.max(10, (now - since) / 20));
    this.options.signal?.throwIfAborted();
  }

  private nextWork(): Work | undefined {
    const { range } = this.options;
    if (this.queue.length === 0 && this.fresh < range.first + range.count) {
      const count = Math.min(this.batchSize, range.first + range.count - this.fresh);
      this.queue.push(unstarted({ first: this.fresh, count }));
      this.fresh += count;
    }
    return this.queue[0];
  }

  private split(work: Work): void {
    const half = Math.ceil(work.count / 2);
    const halves = [0, half].map((offset) => {
      const count = offset === 0 ? half : work.count - half;
      const state =
        work.state &&
        subState(
          work.state,
          tabulate(count, (i) => offset + i),
        );
      return { ...work, first: work.first + offset, count, state };
    });
    for (const part of halves) if (part.started && part.state) this.options.checkpoint?.keep(part, part.state, "heads");
    this.queue.splice(0, 1, ...halves);
  }

  /** Makes the run's present state the last good one, which a retry or a later process goes on from. */
  private async secure(run: BatchRun): Promise<void> {
    const state = await run.batch.read();
    const part = { ...run.range, step: run.step };
    this.options.checkpoint?.keep(part, state, "heads");
    mergeFindings(this.findings, run.takeFindings());
    this.queue[0] = { ...part, started: true, state };
    this.losses = 0;
    await this.meter.mark();
  }

  private async snapshot(run: BatchRun): Promise<void> {
    const [part, state] = [{ ...run.range, step: run.step }, await run.batch.read()];
    this.options.checkpoint?.keep(part, state, "snapshots");
    if (run.step < this.study.about.steps) await this.deliver(part, state);
  }

  private async push(work: Work): Promise<void> {
    const { steps } = this.study.about;
    const run = await BatchRun.start(this.study, this.settler, this.engine, work);
    try {
      if (!work.started && run.atSnapshot) await this.snapshot(run);
      while (run.step < steps) {
        const [before, particleSteps] = [run.step, run.particleSteps];
        const advancing = run.advance(steps);
        if (!this.engine.adapter.software) await this.prepareNext(advancing);
        await advancing;
        if (run.atSnapshot) await this.snapshot(run);
        await this.meter.add(work.count * (run.step - before), run.particleSteps - particleSteps);
        if (run.step === steps || !this.saveIsDue || !run.canBeSaved) continue;
        const since = performance.now();
        await this.secure(run);
        this.commit(since);
      }
      await this.secure(run);
    } finally {
      run.dispose();
    }
  }

  /** Draws the next batch's particles while a real GPU is busy with this one. */
  private async prepareNext(advancing: Promise<void>): Promise<void> {
    const { range } = this.options;
    const count = Math.min(this.batchSize, range.first + range.count - this.fresh);
    if (this.queue.length > 1 || count === 0) return;
    const busy = new Promise<boolean>((resolve) => setTimeout(resolve, 20, true));
    if (!(await Promise.race([busy, advancing.then(() => false)]))) return;
    const work = unstarted({ first: this.fresh, count });
    this.queue.push({ ...work, state: stateFor(this.study, this.engine, work) });
    this.fresh += count;
  }

  private async recover(error: DeviceError): Promise<void> {
    const work = this.queue[0];
    const again = error.kind === "memory" ? work.count > SMALLEST_BATCH : ++this.losses <= MOST_LOSSES;
    if (!again)
      throw new RunError(
        `${error.message} Trying again did not help. Free the GPU of other work, or use the CPU backend.`,
      );
    if (error.kind === "memory" || this.losses > 1)
      this.batchSize = Math.max(Math.ceil(work.count / 2), SMALLEST_BATCH);
    const incident = `${error.message} The run went on from step ${grouped(work.step)}, in batches of up to ${grouped(this.batchSize)}.`;
    this.incidents.push(incident);
    this.options.onIncident?.(incident);
    this.meter.rewind();
    if (error.kind === "memory") return;
    await this.engine.dispose();
    this.engine = await this.options.reopen();
  }

  async run(): Promise<Omit<Outcome, "totalSeconds" | "stepCheck">> {
    const { checkpoint, range } = this.options;
    const { about } = this.study;
    try {
      for (const part of checkpoint?.snapshots ?? [])
        if (part.step < about.steps) await this.deliver(part, (checkpoint as Checkpoint).load(part));
      for (let work = this.nextWork(); work; work = this.nextWork()) {
        if (work.started && !work.state) this.queue[0] = { ...work, state: checkpoint?.load(work) };
        else if (work.state && work.started && work.step === about.steps) {
          await this.deliver(work, work.state);
          this.queue.shift();
          await this.meter.add(0, 0);
          if (this.saveIsDue && this.nextWork()) this.commit(performance.now());
        } else if (work.count > this.batchSize) this.split(work);
        else
          await this.push(work).catch((error) =>
            error instanceof DeviceError ? this.recover(error) : Promise.reject(error),
          );
      }
      checkpoint?.commit(this.findings, true);
    } finally {
      await this.engine.dispose();
    }
    const { backend, adapter } = this.engine;
    return { about, range, backend, adapter, findings: this.findings, totals: this.totals, incidents: this.incidents };
  }
}

/** It disposes of the engine. If it is aborted, it commits a checkpoint and throws the signal's reason. */
export async function streamRun(study: Study, options: StreamOptions): Promise<Omit<Outcome, "totalSeconds">> {
  const { subject, schedule, about } = study;
  // The step is judged first, so that nobody waits for a long run to learn that it was too long.
  const stepCheck = await checkStep(subject, schedule, about.steps, options.signal).catch(async (error) => {
    await options.engine.dispose();
    throw error;
  });
  for (const warning of stepWarnings(stepCheck, about)) options.onIncident?.(warning);
  return { ...(await new Stream(study, options).run()), stepCheck };
}
