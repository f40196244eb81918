/** Charged particles in float64: the subflows, composed as the method's table says. */
import { type Evaluator, toEvaluator } from "../../../base/expr/javascript.js";
import { BLOCK, type Dynamics, flag, flagOverflow } from "../../../engines/cpu/dynamics.js";
import type { Model, ParticleSystem } from "../../../engines/model.js";
import { COLUMN, STATUS } from "../../../engines/rows.js";
import { Exchange } from "../../effects/exchange.js";
import { type ImplicitStep, implicitStep } from "../../methods/implicit.js";
import { METHODS, type Method } from "../../methods/methods.js";
import { borisStep, electricSubflow, magneticSubflow, midpoints, WIDTH } from "../../methods/subflows.js";

export class ParticleDynamics implements Dynamics {
  private readonly method: Method;
  private readonly magnetic: Evaluator;
  private readonly electric: Evaluator;
  private readonly potential: Evaluator;
  private readonly clearance?: Evaluator;
  private readonly implicit?: ImplicitStep;
  private readonly exchange: Exchange;
  /** The length of each subflow in turn. */
  private readonly lengths: Float64Array;
  private readonly c0: Float64Array;
  private readonly middle = new Float64Array(3 * BLOCK);
  private readonly B = new Float64Array(3 * BLOCK);
  private readonly EU = new Float64Array(4 * BLOCK);
  private readonly scalars = new Float64Array(BLOCK);

  constructor(
    private readonly model: Model,
    private readonly system: ParticleSystem,
  ) {
    this.method = METHODS[model.method];
    this.magnetic = toEvaluator(system.magnetic);
    this.electric = toEvaluator(system.electric);
    this.potential = toEvaluator(system.potential);
    this.clearance = system.clearance && toEvaluator(system.clearance);
    this.exchange = new Exchange(model, this.potential);
    this.lengths = new Float64Array(this.method.kind === "splitting" ? 2 * this.method.stages.length : 1);
    this.c0 = Float64Array.of(model.c0 ?? Number.NaN);
    if (this.method.kind === "implicit") this.implicit = implicitStep(this.method, 3, (y, out) => this.lorentz(y, out));
  }

  private lorentz(y: Float64Array, out: Float64Array): void {
    const { B, EU } = this;
    this.magnetic(y, 0, 1, B);
    this.electric(y, 0, 1, EU);
    for (let k = 0; k < 3; k++) {
      out[k] = y[3 + k];
      out[3 + k] = y[3 + ((k + 1) % 3)] * B[(k + 2) % 3] - y[3 + ((k + 2) % 3)] * B[(k + 1) % 3] + EU[k];
    }
  }

  setStep(h: number, previous: number): void {
    const { method, lengths } = this;
    lengths[0] = h;
    if (method.kind !== "splitting") return;
    for (let k = 0; k < method.stages.length; k++) {
      lengths[2 * k] = method.stages[k].magnetic * h + (k === 0 ? method.closing * previous : 0);
      lengths[2 * k + 1] = method.stages[k].electric * h;
    }
  }

  step(rows: Float64Array, count: number): void {
    const { lengths, middle, B, EU } = this;
    if (this.implicit) {
      this.implicit(rows, count, lengths);
      flagOverflow(rows, count, 3);
    } else if (this.method.kind === "boris") {
      midpoints(rows, count, lengths, 0, middle);
      this.magnetic(middle, 3, count, B);
      this.electric(middle, 3, count, EU);
      borisStep(rows, count, B, EU, lengths);
    } else {
      for (let k = 0; k < lengths.length; k += 2) {
        this.magnetic(rows, WIDTH, count, B);
        magneticSubflow(rows, count, B, lengths, k, 0);
        midpoints(rows, count, lengths, k + 1, middle);
        this.electric(middle, 3, count, EU);
        electricSubflow(rows, count, EU, lengths, k + 1, this.c0);
      }
    }
  }

  confine(rows: Float64Array, count: number): void {
    const { folds } = this.system;
    for (let k = 0; k < folds.length; k++) this.exchange.fold(rows, count, folds[k]);
    if (this.model.relax) this.exchange.relax(rows, count);
    if (!this.clearance) return;
    this.clearance(rows, WIDTH, count, this.scalars);
    for (let i = 0; i < count; i++) if (this.scalars[i] < 0) flag(rows, i * WIDTH + 6 + COLUMN.status, STATUS.lost);
  }

  close(rows: Float64Array, count: number, lengths: Float64Array): void {
    if (this.method.kind !== "splitting") return;
    for (let i = 0; i < count; i++) this.scalars[i] = this.method.closing * lengths[i];
    this.magnetic(rows, WIDTH, count, this.B);
    magneticSubflow(rows, count, this.B, this.scalars, 0, 1);
  }

  measure(rows: Float64Array, count: number, out: Float64Array): void {
    const { B } = this;
    this.potential(rows, WIDTH, count, this.scalars);
    this.magnetic(rows, WIDTH, count, B);
    for (let i = 0, at = 3; i < count; i++, at += WIDTH) {
      out[4 * i] = out[4 * i + 1] =
        (rows[at] * rows[at] + rows[at + 1] * rows[at + 1] + rows[at + 2] * rows[at + 2]) / 2;
      out[4 * i + 2] = this.scalars[i];
      out[4 * i + 3] = Math.sqrt(B[3 * i] * B[3 * i] + B[3 * i + 1] * B[3 * i + 1] + B[3 * i + 2] * B[3 * i + 2]);
    }
  }

  // A charged particle's coordinates are the physical ones.
  toPhysical(): void {}
  fromPhysical(): void {}
}
