/** What the effects share: changes of a particle that keep its modified energy. */
import { C0_FLOOR } from "../../engines/auxiliary.js";
import { flag } from "../../engines/cpu/dynamics.js";
import { STATUS } from "../../engines/layout.js";
import type { Forces, OrbitModel } from "../motions/full-orbit/forces.js";
import { BASE, S, STATE } from "../motions/full-orbit/row.js";

/** Numbers pass through its arrays, since V8 may allocate for one that is an argument. */
export class Exchange {
  /** The energy that `addToAuxiliary` is to add. */
  readonly energy = new Float64Array(1);
  /** The coordinate that `displace` is to move to. */
  readonly target = new Float64Array(1);
  private readonly point = new Float64Array(3);
  private readonly potentialBefore = new Float64Array(1);
  private readonly sav: boolean;
  private readonly floor: number;

  constructor(
    model: OrbitModel,
    private readonly forces: Forces,
  ) {
    this.sav = model.sav;
    this.floor = model.c0 === undefined ? C0_FLOOR / 2 : 0;
  }

  /** Adds `energy` to r^2. */
  addToAuxiliary(rows: Float64Array, at: number): void {
    if (!this.sav) return;
    const r = rows[at + BASE] + rows[at + S];
    const squared = r * r + this.energy[0];
    if (squared <= this.floor * rows[at + BASE] ** 2) flag(rows, at + STATE, STATUS.lowC0);
    else rows[at + S] += this.energy[0] / (r + (r < 0 ? -1 : 1) * Math.sqrt(squared));
  }

  /** Moves one coordinate to `target`, and leaves the rise in U in `energy`. */
  displace(rows: Float64Array, at: number, axis: number): void {
    const { point, energy, potentialBefore } = this;
    for (let k = 0; k < 3; k++) point[k] = rows[at + k];
    this.forces.potential(point, 0, 1, potentialBefore);
    point[axis] = this.target[0];
    rows[at + axis] = this.target[0];
    this.forces.potential(point, 0, 1, energy);
    energy[0] -= potentialBefore[0];
    if (Number.isNaN(energy[0])) flag(rows, at + STATE, STATUS.singular);
  }
}
