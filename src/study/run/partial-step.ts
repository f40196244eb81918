/** Any part of one particle's next step, in float64. */
import type { Pusher } from "../../engines/cpu/pusher.js";
import { COLUMN, STATUS } from "../../engines/layout.js";

export class PartialStep {
  readonly start: Float64Array;
  /** The end of the part that was last taken, synchronized. */
  readonly row: Float64Array;
  /** How far that part went. */
  distance = 0;
  private readonly length = new Float64Array(1);
  private h = 0;

  constructor(private readonly pusher: Pusher) {
    this.start = new Float64Array(pusher.width);
    this.row = new Float64Array(pusher.width);
  }

  /** `row` must be synchronized. */
  begin(row: Float64Array, h: number): void {
    this.start.set(row);
    this.start[this.pusher.tail + COLUMN.status] = STATUS.active;
    this.h = h;
  }

  /** Without the effects, a particle that leaves a periodic box is not yet brought back. */
  take(share: number, withEffects = true): Float64Array {
    const { dynamics, model } = this.pusher;
    const { start, row, length } = this;
    row.set(start);
    length[0] = share * this.h;
    dynamics.setStep(length[0], 0);
    dynamics.step(row, 1);
    dynamics.meetWalls(row, start, 1);
    let squared = 0;
    for (let k = 0; k < model.dimension; k++) squared += (row[k] - start[k]) ** 2;
    this.distance = Math.sqrt(squared);
    if (withEffects) dynamics.afterStep(row, 1);
    dynamics.synchronize(row, 1, length);
    return row;
  }
}
