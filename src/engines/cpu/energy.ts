import { baseExcess } from "../auxiliary.js";
import { COLUMN } from "../layout.js";
import { BLOCK, Measures } from "./dynamics.js";
import type { Pusher } from "./pusher.js";

/** Both energies of a block of rows, and their errors relative to the highest kinetic energy of each row's orbit. */
export class Energies extends Measures {
  readonly physical = new Float64Array(BLOCK);
  readonly modified = new Float64Array(BLOCK);
  readonly physicalError = new Float64Array(BLOCK);
  readonly modifiedError = new Float64Array(BLOCK);

  constructor(private readonly pusher: Pusher) {
    super();
  }

  measure(rows: Float64Array, count: number): void {
    const { dynamics, model, width, tail } = this.pusher;
    const { kinetic, quadratic, potential, physical, modified } = this;
    const excess = baseExcess(model);
    dynamics.measure(rows, count, this);
    for (let i = 0, at = tail; i < count; i++, at += width) {
      const s = rows[at + COLUMN.s];
      const energy0 = rows[at + COLUMN.energy0];
      const size = Math.max(rows[at + COLUMN.energyScale], kinetic[i], 1e-30);
      physical[i] = quadratic[i] + potential[i];
      modified[i] = model.sav ? quadratic[i] + s * (2 * rows[at + COLUMN.base] + s) + excess : physical[i];
      this.physicalError[i] = Math.abs(physical[i] - energy0) / size;
      this.modifiedError[i] = Math.abs(modified[i] - energy0) / size;
    }
  }
}
