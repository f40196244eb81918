/** Finds where within a step a particle crosses the Poincare section, by taking parts of that step in float64. */
import { rootBetween } from "../../base/illinois.js";
import type { Pusher } from "../../engines/cpu/pusher.js";
import { PartialStep } from "./partial-step.js";

/** A function of one row that changes sign on the section. */
export type Side = (row: Float64Array) => number;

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
    const towards = (share: number): number => Math.sign(atStart) * side(this.partial.take(share, false));
    const share = rootBetween(0, 1, Math.abs(atStart), towards);
    row.set(this.partial.take(share, false));
    return share;
  }
}
