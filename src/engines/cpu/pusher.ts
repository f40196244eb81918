/** Takes rows through many steps, and stops each at its last good state. */
import { type Evaluator, toEvaluator } from "../../base/expr/javascript.js";
import { ParticleDynamics } from "../../physics/motions/full-orbit/dynamics.js";
import { OscillatorDynamics } from "../../physics/motions/oscillator/dynamics.js";
import type { Crossings } from "../engine.js";
import type { Model } from "../model.js";
import { BASE_GROWTH, COLUMN, copyRow, LARGEST, rowWidth, STATUS } from "../rows.js";
import { type Leg, legAt, type Schedule } from "../schedule.js";
import { BLOCK, type Dynamics, eachBlock } from "./dynamics.js";

export class Pusher {
  readonly dynamics: Dynamics;
  readonly width: number;
  /** Where `COLUMN` starts in a row. */
  readonly tail: number;
  readonly section?: Evaluator;
  /** The active rows of a block, as they are and as they were a step ago, and which rows of the block they are. */
  private readonly work: Float64Array;
  private readonly before: Float64Array;
  private readonly origin = new Int32Array(BLOCK);
  private readonly one: Float64Array;
  private readonly sideBefore = new Float64Array(2 * BLOCK);
  private readonly sideAfter = new Float64Array(2 * BLOCK);
  private crossed: { indices: number[]; values: number[] } = { indices: [], values: [] };

  constructor(readonly model: Model) {
    const { system, dimension, section } = model;
    this.dynamics =
      system.kind === "particles" ? new ParticleDynamics(model, system) : new OscillatorDynamics(model, system);
    this.width = rowWidth(dimension);
    this.tail = 2 * dimension;
    this.section = section && toEvaluator(section.program);
    this.work = new Float64Array(BLOCK * this.width);
    this.before = new Float64Array(BLOCK * this.width);
    this.one = new Float64Array(this.width);
  }

  private attempt(rows: Float64Array, count: number, sides: Float64Array): void {
    this.dynamics.step(rows, count);
    this.section?.(rows, this.width, count, sides);
    this.dynamics.confine(rows, count);
  }

  /** Raises C0 and r^2 by one amount, which changes no energy, and steps row `i` again until its C0 is high enough. */
  private raiseAndRepeat(i: number): void {
    const { work, before, one, width, tail } = this;
    const at = i * width + tail;
    const sides = this.sideAfter.subarray(2 * i);
    while (work[at + COLUMN.status] === STATUS.shallow) {
      const s = before[at + COLUMN.s];
      const held = s * (2 * before[at + COLUMN.base] + s);
      const base = BASE_GROWTH * before[at + COLUMN.base];
      before[at + COLUMN.base] = base;
      before[at + COLUMN.s] = held / (base + Math.sqrt(base * base + held));
      copyRow(before, i, one, 0, width);
      if (base < LARGEST) this.attempt(one, 1, sides);
      else one[tail + COLUMN.status] = STATUS.overflow;
      copyRow(one, 0, work, i, width);
    }
  }

  private saveCrossing(i: number, step: number, index: number): void {
    const at = i * this.width;
    const wanted = this.sideAfter[2 * i] >= 0 ? this.model.section?.rising : this.model.section?.falling;
    if (!wanted || !(this.sideAfter[2 * i + 1] > 0) || this.work[at + this.tail + COLUMN.crossings] === 0) return;
    this.work[at + this.tail + COLUMN.crossings]--;
    this.before[at + this.tail + COLUMN.step] = step;
    this.crossed.indices.push(index);
    this.crossed.values.push(...this.before.subarray(at, at + this.width));
  }

  /** Pushes the active rows of a block, whose first row has the index `first`, from step `from` to step `to`. */
  pushBlock(block: Float64Array, first: number, leg: Leg, from: number, to: number): void {
    const { work, before, origin, width, tail, section } = this;
    const [status, active] = [COLUMN.status, STATUS.active];
    let count = 0;
    for (let i = 0; i * width < block.length; i++) {
      if (block[i * width + tail + COLUMN.status] !== active) continue;
      copyRow(block, i, work, count, width);
      origin[count++] = i;
    }
    const used = work.subarray(0, count * width);
    for (let step = from; step < to && count > 0; step++) {
      if (step === from || step === leg.first + 1)
        this.dynamics.setStep(leg.h, step === leg.first ? leg.previous : leg.h);
      before.set(used);
      section?.(work, width, count, this.sideBefore);
      this.attempt(work, count, this.sideAfter);
      for (let i = count - 1; i >= 0; i--) {
        const at = i * width + tail;
        if (work[at + status] === active && !section) continue;
        if (work[at + status] === STATUS.shallow && this.model.c0 === undefined) this.raiseAndRepeat(i);
        if (work[at + status] === active) {
          if (section && this.sideBefore[2 * i] >= 0 !== this.sideAfter[2 * i] >= 0)
            this.saveCrossing(i, step, first + origin[i]);
          continue;
        }
        before[at + COLUMN.status] = work[at + status];
        before[at + COLUMN.unconverged] = work[at + COLUMN.unconverged];
        before[at + COLUMN.step] = step;
        copyRow(before, i, block, origin[i], width);
        copyRow(work, --count, work, i, width);
        origin[i] = origin[count];
      }
    }
    for (let i = 0; i < count; i++) {
      work[i * width + tail + COLUMN.step] = to;
      copyRow(work, i, block, origin[i], width);
    }
  }

  /** The Poincare crossings since this was last called. */
  takeCrossings(): Crossings {
    const { indices, values } = this.crossed;
    this.crossed = { indices: [], values: [] };
    return { indices, rows: Float64Array.from(values) };
  }

  /** Pushes any number of rows across any legs, and keeps no crossings. */
  push(rows: Float64Array, schedule: Schedule, from: number, to: number): void {
    for (let step = from; step < to; ) {
      const leg = legAt(schedule, step);
      const stop = Math.min(to, leg.last);
      eachBlock(rows, this.width, (block, _, first) => this.pushBlock(block, first, leg, step, stop));
      step = stop;
    }
    this.takeCrossings();
  }
}
