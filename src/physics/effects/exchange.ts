/** What changes a particle between steps: reflecting and periodic faces, and relaxation. Each keeps the modified energy. */
import type { Evaluator } from "../../base/expr/javascript.js";
import { BLOCK, flag } from "../../engines/cpu/dynamics.js";
import { baseExcess, type Model } from "../../engines/model.js";
import { C0_FLOOR, COLUMN, STATUS } from "../../engines/rows.js";
import { isSav, METHODS } from "../methods/methods.js";
import { WIDTH } from "../methods/subflows.js";
import type { Fold } from "../walls/boundaries.js";

const S = 6 + COLUMN.s;
const BASE = 6 + COLUMN.base;
const STATE = 6 + COLUMN.status;

export class Exchange {
  private readonly U = new Float64Array(BLOCK);
  private readonly point = new Float64Array(3);
  /** The energy that `credit` is to add. */
  private readonly amount = new Float64Array(1);
  private readonly sav: boolean;
  private readonly floor: number;
  private readonly excess: number;

  constructor(
    model: Model,
    private readonly potential: Evaluator,
  ) {
    this.sav = isSav(METHODS[model.method]);
    this.floor = model.c0 === undefined ? C0_FLOOR / 2 : 0;
    this.excess = baseExcess(model);
  }

  /** Adds `amount` to r^2. */
  private credit(rows: Float64Array, at: number): void {
    if (!this.sav) return;
    const r = rows[at + BASE] + rows[at + S];
    const squared = r * r + this.amount[0];
    if (squared <= this.floor * rows[at + BASE] ** 2) flag(rows, at + STATE, STATUS.shallow);
    else rows[at + S] += this.amount[0] / (r + (r < 0 ? -1 : 1) * Math.sqrt(squared));
  }

  /** Moves one coordinate to `point[axis]`, and leaves the rise in U in `amount`. */
  private move(rows: Float64Array, at: number, axis: number): void {
    const target = this.point[axis];
    for (let k = 0; k < 3; k++) this.point[k] = rows[at + k];
    this.potential(this.point, 0, 1, this.U);
    this.point[axis] = rows[at + axis] = target;
    this.potential(this.point, 0, 1, this.amount);
    this.amount[0] -= this.U[0];
    if (Number.isNaN(this.amount[0])) flag(rows, at + STATE, STATUS.singular);
  }

  fold(rows: Float64Array, count: number, { axis, low, high, action }: Fold): void {
    const width = Math.min(high - low, Number.MAX_VALUE);
    for (let i = 0, at = 0; i < count; i++, at += WIDTH) {
      const x = rows[at + axis];
      if (!(x < low || x > high)) continue;
      if (action === "periodic") {
        // The particle is the same one in the next cell, so a jump in U only moves the zero of its energy.
        this.point[axis] = x - width * Math.floor((x - low) / width);
        this.move(rows, at, axis);
        rows[at + 6 + COLUMN.energy0] += this.amount[0];
        this.credit(rows, at);
        continue;
      }
      const beyond = Math.max(low - x, x - high);
      const laps = Math.floor(beyond / width);
      const turned = laps % 2 === 0;
      this.point[axis] = x < low === turned ? low + (beyond - laps * width) : high - (beyond - laps * width);
      this.move(rows, at, axis);
      // The mirror image is at another potential, which the motion normal to the wall pays for if it can.
      const v = turned ? -rows[at + 3 + axis] : rows[at + 3 + axis];
      if (v * v <= 2 * this.amount[0]) this.amount[0] = 0;
      rows[at + 3 + axis] = Math.sign(v) * Math.sqrt(v * v - 2 * this.amount[0]);
      if (v !== 0) this.credit(rows, at);
    }
  }

  /** Moves the defect r^2 - C0 - U into the kinetic energy, up to a tenth of that energy. */
  relax(rows: Float64Array, count: number): void {
    this.potential(rows, WIDTH, count, this.U);
    for (let i = 0, at = 0; i < count; i++, at += WIDTH) {
      const kinetic = (rows[at + 3] * rows[at + 3] + rows[at + 4] * rows[at + 4] + rows[at + 5] * rows[at + 5]) / 2;
      const defect = rows[at + S] * (2 * rows[at + BASE] + rows[at + S]) + this.excess - this.U[i];
      if (Number.isNaN(defect)) flag(rows, at + STATE, STATUS.singular);
      if (!(kinetic > 0)) continue;
      const share = Math.min(Math.max(defect / kinetic, -0.1), 0.1);
      const growth = share / (1 + Math.sqrt(1 + share));
      for (let k = 3; k < 6; k++) rows[at + k] += growth * rows[at + k];
      this.amount[0] = -share * kinetic;
      this.credit(rows, at);
    }
  }
}
