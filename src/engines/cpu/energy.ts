import { isSav, METHODS } from "../../physics/methods/methods.js";
import { baseExcess } from "../model.js";
import { COLUMN } from "../rows.js";
import { BLOCK } from "./dynamics.js";
import type { Pusher } from "./pusher.js";

/** Both energies of a block of rows, and their errors relative to max(|H0|, the kinetic energy at the start and now). */
export class Energies {
  readonly kinetic = new Float64Array(BLOCK);
  readonly potential = new Float64Array(BLOCK);
  readonly physical = new Float64Array(BLOCK);
  readonly modified = new Float64Array(BLOCK);
  readonly physicalError = new Float64Array(BLOCK);
  readonly modifiedError = new Float64Array(BLOCK);
  readonly gyrofrequency = new Float64Array(BLOCK);
  private readonly parts = new Float64Array(4 * BLOCK);

  constructor(private readonly pusher: Pusher) {}

  measure(rows: Float64Array, count: number): void {
    const { dynamics, model, width, tail } = this.pusher;
    const { parts } = this;
    const [sav, excess] = [isSav(METHODS[model.method]), baseExcess(model)];
    dynamics.measure(rows, count, parts);
    for (let i = 0, at = tail; i < count; i++, at += width) {
      const s = rows[at + COLUMN.s];
      const energy0 = rows[at + COLUMN.energy0];
      const size = Math.max(Math.abs(energy0), rows[at + COLUMN.kinetic0], parts[4 * i], 1e-30);
      this.kinetic[i] = parts[4 * i];
      this.potential[i] = parts[4 * i + 2];
      this.gyrofrequency[i] = parts[4 * i + 3];
      this.physical[i] = parts[4 * i + 1] + parts[4 * i + 2];
      this.modified[i] = sav ? parts[4 * i + 1] + s * (2 * rows[at + COLUMN.base] + s) + excess : this.physical[i];
      this.physicalError[i] = Math.abs(this.physical[i] - energy0) / size;
      this.modifiedError[i] = Math.abs(this.modified[i] - energy0) / size;
    }
  }
}
