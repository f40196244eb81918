/** Finds where within a step a particle crosses a surface, by taking parts of that step in float64. */
import type { Pusher } from "../../engines/cpu/pusher.js";
import { copyRow } from "../../engines/rows.js";

/** A function of one row that changes sign on the surface. */
export type Side = (row: Float64Array) => number;

const TOLERANCE = 1e-10;

export class CrossingFinder {
  private readonly start: Float64Array;
  private readonly trial: Float64Array;
  private readonly length = new Float64Array(1);

  constructor(private readonly pusher: Pusher) {
    this.start = new Float64Array(pusher.width);
    this.trial = new Float64Array(pusher.width);
  }

  private stepBy(h: number, confined: boolean): Float64Array {
    const { dynamics } = this.pusher;
    this.trial.set(this.start);
    this.length[0] = h;
    dynamics.setStep(h, 0);
    dynamics.step(this.trial, 1);
    if (confined) dynamics.confine(this.trial, 1);
    dynamics.close(this.trial, 1, this.length);
    return this.trial;
  }

  /**
   * Moves the closed row `i` to the surface, and gives the part of the step `h` that this took. A wall is `confined`:
   * the row starts on its positive side or is already past it, and folds apply on the way.
   */
  move(rows: Float64Array, i: number, h: number, side: Side, confined: boolean): number {
    const { width } = this.pusher;
    copyRow(rows, i, this.start, 0, width);
    const atStart = side(this.start);
    if (atStart === 0 || !(confined ? atStart > 0 : Number.isFinite(atStart))) return 0;
    // The Illinois rule, on a bracket whose `near` end is always on the side of the start.
    let [near, far, fNear, fFar, best, fBest] = [0, 1, Math.abs(atStart), Number.NaN, 0, Math.abs(atStart)];
    for (let round = 0, part = 1, kept = 0; round < 100 && far - near > TOLERANCE; round++) {
      const f = Math.sign(atStart) * side(this.stepBy(part * h, confined));
      if (Math.abs(f) < fBest || (round === 0 && f >= 0)) {
        [best, fBest] = [part, Math.abs(f)];
        copyRow(this.trial, 0, rows, i, width);
      }
      if (fBest <= TOLERANCE * (fNear + Math.abs(fFar)) || fBest < 1e-15) break;
      if (f >= 0) [near, fNear, fFar, kept] = [part, f, kept > 0 ? fFar / 2 : fFar, 1];
      else [far, fFar, fNear, kept] = [part, f, kept < 0 ? fNear / 2 : fNear, -1];
      part = near + ((far - near) * fNear) / (fNear - fFar);
      if (!(part > near && part < far)) part = (near + far) / 2;
    }
    return best;
  }
}
