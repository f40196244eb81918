/** E2-SAV in float64, in the general form z' = J (M z + grad V) and in normal coordinates, where exp(hR) has 2 x 2 blocks. */
import { type Evaluator, toEvaluator } from "../../../base/expr/javascript.js";
import { type Dynamics, flag, flagOverflow } from "../../../engines/cpu/dynamics.js";
import type { Model, OscillatorSystem } from "../../../engines/model.js";
import { C0_FLOOR, COLUMN, rowWidth, STATUS } from "../../../engines/rows.js";
import { MODE, modeCoefficients } from "../../methods/exponential.js";
import { type ImplicitStep, implicitStep } from "../../methods/implicit.js";
import { METHODS, type Method } from "../../methods/methods.js";

export class OscillatorDynamics implements Dynamics {
  private readonly d: number;
  private readonly width: number;
  private readonly evaluate: Evaluator;
  private readonly implicit?: ImplicitStep;
  /** The matrix of modes and its transpose, row by row. */
  private readonly bases?: { toPhysical: Float64Array; toModal: Float64Array };
  private readonly coefficients: Float64Array;
  private readonly h = new Float64Array(1);
  /** V, then its gradient. */
  private readonly gradient: Float64Array;
  private readonly z: Float64Array;
  private readonly turned: Float64Array;
  /** (exp(hR) - I) z, and h phi(hR) J grad V / sqrt(V + C0). */
  private readonly free: Float64Array;
  private readonly forced: Float64Array;

  constructor(
    private readonly model: Model,
    private readonly system: OscillatorSystem,
  ) {
    const d = model.dimension;
    const { modes } = system;
    const method: Method = METHODS[model.method];
    this.d = d;
    this.width = rowWidth(d);
    this.evaluate = toEvaluator(system.gradient);
    this.bases = modes && {
      toPhysical: Float64Array.from(modes.flat()),
      toModal: Float64Array.from(modes.flatMap((_, j) => modes.map((row) => row[j]))),
    };
    this.coefficients = new Float64Array(MODE.length * d);
    this.gradient = new Float64Array(2 * d + 1);
    [this.z, this.turned, this.free, this.forced] = [0, 1, 2, 3].map(() => new Float64Array(2 * d));
    if (method.kind === "implicit") this.implicit = implicitStep(method, d, (y, out) => this.slope(y, out));
  }

  /** Multiplies the d values from `values[at]` by a matrix. */
  private turn(matrix: Float64Array | undefined, values: Float64Array, at: number): void {
    const { d, turned } = this;
    if (!matrix) return;
    for (let i = 0; i < d; i++) {
      let sum = 0;
      for (let j = 0; j < d; j++) sum += matrix[i * d + j] * values[at + j];
      turned[i] = sum;
    }
    for (let i = 0; i < d; i++) values[at + i] = turned[i];
  }

  /** Fills `gradient` at `z`, which it spoils. Both are in normal coordinates. */
  private differentiate(): void {
    const halves = this.system.dependsOnMomentum ? 2 : 1;
    for (let half = 0; half < halves; half++) this.turn(this.bases?.toPhysical, this.z, half * this.d);
    this.evaluate(this.z, 0, 1, this.gradient);
    for (let half = 0; half < halves; half++) this.turn(this.bases?.toModal, this.gradient, 1 + half * this.d);
  }

  private slope(y: Float64Array, out: Float64Array): void {
    const { d, gradient } = this;
    this.z.set(y);
    this.differentiate();
    for (let j = 0; j < d; j++) {
      out[j] = this.system.mobility[j] * y[d + j] + gradient[1 + d + j];
      out[d + j] = -this.system.stiffness[j] * y[j] - gradient[1 + j];
    }
  }

  /** Fills `forced` at `z`, and leaves grad V / sqrt(V + C0) in `gradient`. */
  private force(rows: Float64Array, at: number): void {
    const { d, gradient: g, forced, coefficients: c } = this;
    const { c0 } = this.model;
    this.differentiate();
    const C0 = c0 ?? rows[at + 2 * d + COLUMN.base] ** 2;
    if (Number.isNaN(g[0])) flag(rows, at + 2 * d + COLUMN.status, STATUS.singular);
    if (g[0] + C0 <= (c0 === undefined ? C0_FLOOR * C0 : 0)) flag(rows, at + 2 * d + COLUMN.status, STATUS.shallow);
    const inverseRoot = 1 / Math.sqrt(g[0] + C0);
    for (let k = 1; k <= 2 * d; k++) g[k] *= inverseRoot;
    for (let j = 0, m = 0; j < d; j++, m += MODE.length) {
      forced[j] = c[m + MODE.sinc] * g[1 + d + j] - c[m + MODE.qFromForce] * g[1 + j];
      forced[d + j] = c[m + MODE.pFromDrift] * g[1 + d + j] - c[m + MODE.sinc] * g[1 + j];
    }
  }

  private exponentialStep(rows: Float64Array, at: number): void {
    const { d, z, free, forced, gradient, coefficients: c } = this;
    const s = rows[at + 2 * d + COLUMN.base] + rows[at + 2 * d + COLUMN.s];
    for (let j = 0, m = 0; j < d; j++, m += MODE.length) {
      free[j] = c[m + MODE.cosineLess] * rows[at + j] + c[m + MODE.qFromP] * rows[at + d + j];
      free[d + j] = c[m + MODE.pFromQ] * rows[at + j] + c[m + MODE.cosineLess] * rows[at + d + j];
    }
    // The midpoint is that of the free motion. If V depends on p, the forced motion is needed too for order two.
    if (this.system.dependsOnMomentum) {
      for (let k = 0; k < 2 * d; k++) z[k] = rows[at + k];
      this.force(rows, at);
    } else forced.fill(0);
    for (let k = 0; k < 2 * d; k++) z[k] = rows[at + k] + (free[k] + s * forced[k]) / 2;
    this.force(rows, at);
    // z' - z = free + forced (s + s') / 2, and s' - s = (z' - z) . g / 2.
    let alongFree = 0;
    let alongForced = 0;
    for (let k = 0; k < 2 * d; k++) {
      alongFree += gradient[1 + k] * free[k];
      alongForced += gradient[1 + k] * forced[k];
    }
    const ds = (alongFree + s * alongForced) / (2 - alongForced / 2);
    for (let k = 0; k < 2 * d; k++) rows[at + k] += free[k] + (s + ds / 2) * forced[k];
    rows[at + 2 * d + COLUMN.s] += ds;
  }

  setStep(h: number): void {
    this.h[0] = h;
    modeCoefficients(this.system.stiffness, this.system.mobility, h, this.coefficients);
  }

  step(rows: Float64Array, count: number): void {
    if (this.implicit) this.implicit(rows, count, this.h);
    else for (let i = 0; i < count; i++) this.exponentialStep(rows, i * this.width);
    flagOverflow(rows, count, this.d);
  }

  measure(rows: Float64Array, count: number, out: Float64Array): void {
    const { d, z } = this;
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < 2 * d; k++) z[k] = rows[i * this.width + k];
      out.fill(0, 4 * i, 4 * i + 4);
      for (let j = 0; j < d; j++) {
        out[4 * i] += (this.system.mobility[j] * z[d + j] * z[d + j]) / 2;
        out[4 * i + 1] += (this.system.stiffness[j] * z[j] * z[j]) / 2;
      }
      this.differentiate();
      out[4 * i + 1] += out[4 * i];
      out[4 * i + 2] = this.gradient[0];
    }
  }

  private turnRows(matrix: Float64Array | undefined, rows: Float64Array, count: number): void {
    for (let i = 0; i < count; i++) {
      this.turn(matrix, rows, i * this.width);
      this.turn(matrix, rows, i * this.width + this.d);
    }
  }

  toPhysical(rows: Float64Array, count: number): void {
    this.turnRows(this.bases?.toPhysical, rows, count);
  }

  fromPhysical(rows: Float64Array, count: number): void {
    this.turnRows(this.bases?.toModal, rows, count);
  }

  // An oscillator has no walls, and its step leaves nothing owed.
  confine(): void {}
  close(): void {}
}
