/** Finds where within a step a particle crosses the Poincare section, by taking parts of that step in float64. */
import { Illinois } from "../../base/illinois.js";
import type { Pusher } from "../../engines/cpu/pusher.js";
import { PartialStep } from "./partial-step.js";

/** A function of one row that changes sign on the section. */
export type Side = (row: Float64Array) => number;

const TOLERANCE = 1e-10;
const MOST_ROUNDS = 100;

export class CrossingFinder {
  private readonly partial: PartialStep;

  constructor(pusher: Pusher) {
    this.partial = new PartialStep(pusher);
  }

  /** Moves a synchronized row to the section, and gives the share of the step `h` that this took. */
  move(row: Float64Array, h: number, side: Side): number {
    const atStart = side(row);
    if (atStart === 0 || !Number.isFinite(atStart)) return 0;
    this.partial.begin(row, h);
    const bracket = new Illinois(0, 1, Math.abs(atStart));
    let best = 0;
    let leastMiss = Math.abs(atStart);
    for (let round = 0; round < MOST_ROUNDS && bracket.width > TOLERANCE; round++) {
      const share = round === 0 ? 1 : bracket.next();
      const value = Math.sign(atStart) * side(this.partial.take(share, false));
      // If even the whole step falls short in float64, its end is the nearest that there is.
      if (Math.abs(value) < leastMiss || (round === 0 && value >= 0)) {
        best = share;
        leastMiss = Math.abs(value);
        row.set(this.partial.row);
      }
      if (leastMiss <= TOLERANCE * bracket.span || leastMiss < 1e-15) break;
      bracket.narrow(share, value);
    }
    return best;
  }
}
