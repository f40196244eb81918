/** Finds where within a step a particle crosses a surface, by taking parts of that step in float64. */
import { Illinois } from "../../base/illinois.js";
import type { Pusher } from "../../engines/cpu/pusher.js";
import { copyRow } from "../../engines/layout.js";

/** A function of one row that changes sign on the surface. */
export type Side = (row: Float64Array) => number;

const TOLERANCE = 1e-10;
const MOST_ROUNDS = 100;

export class CrossingFinder {
  private readonly start: Float64Array;
  private readonly trial: Float64Array;
  private readonly length = new Float64Array(1);

  constructor(private readonly pusher: Pusher) {
    this.start = new Float64Array(pusher.width);
    this.trial = new Float64Array(pusher.width);
  }

  private stepBy(h: number, isWall: boolean): Float64Array {
    const { dynamics } = this.pusher;
    this.trial.set(this.start);
    this.length[0] = h;
    dynamics.setStep(h, 0);
    dynamics.step(this.trial, 1);
    if (isWall) dynamics.afterStep(this.trial, 1);
    dynamics.synchronize(this.trial, 1, this.length);
    return this.trial;
  }

  /**
   * Moves the synchronized row `i` to the surface, and gives the part of the step `h` that this took. At a wall,
   * the row starts on its positive side or is already past it, and the effects apply on the way.
   */
  move(rows: Float64Array, i: number, h: number, side: Side, isWall: boolean): number {
    const { width } = this.pusher;
    copyRow(rows, i, this.start, 0, width);
    const atStart = side(this.start);
    if (atStart === 0 || !(isWall ? atStart > 0 : Number.isFinite(atStart))) return 0;
    const bracket = new Illinois(0, 1, Math.abs(atStart));
    let best = 0;
    let leastMiss = Math.abs(atStart);
    for (let round = 0; round < MOST_ROUNDS && bracket.width > TOLERANCE; round++) {
      const part = round === 0 ? 1 : bracket.next();
      const value = Math.sign(atStart) * side(this.stepBy(part * h, isWall));
      // If even the whole step falls short in float64, its end is the nearest that there is.
      if (Math.abs(value) < leastMiss || (round === 0 && value >= 0)) {
        best = part;
        leastMiss = Math.abs(value);
        copyRow(this.trial, 0, rows, i, width);
      }
      if (leastMiss <= TOLERANCE * bracket.span || leastMiss < 1e-15) break;
      bracket.narrow(part, value);
    }
    return best;
  }
}
