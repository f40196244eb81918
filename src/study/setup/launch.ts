/** Initial states as the engines' rows. */

import { toEvaluator } from "../../base/expr/javascript.js";
import { powerOfTwoAbove } from "../../base/numbers.js";
import { BLOCK, eachBlock } from "../../engines/cpu/dynamics.js";
import type { Pusher } from "../../engines/cpu/pusher.js";
import { baseExcess, baseOf } from "../../engines/model.js";
import { COLUMN, LARGEST, STATUS } from "../../engines/rows.js";
import type { ParticleRows } from "../../formats/particles/table.js";
import { isSav, METHODS } from "../../physics/methods/methods.js";
import type { Scales } from "./scales.js";

/** An automatic C0 starts at least this many times the particle's energies. */
const C0_MARGIN = 16;

export type Launcher = (particles: ReturnType<ParticleRows["read"]>) => Float64Array;

export function createLauncher(pusher: Pusher, scales: Scales): Launcher {
  const { model, dynamics, width, tail } = pusher;
  const { dimension: d, system, c0 } = model;
  const [sav, excess, fixedBase] = [isSav(METHODS[model.method]), baseExcess(model), baseOf(c0 ?? 0)];
  const walls = system.kind === "particles" ? system.enclosures.outputs.length : 0;
  const enclosures = system.kind === "particles" ? toEvaluator(system.enclosures) : undefined;
  const [parts, clearances] = [new Float64Array(4 * BLOCK), new Float64Array(walls * BLOCK)];

  function complete(block: Float64Array, count: number): void {
    dynamics.fromPhysical(block, count);
    dynamics.measure(block, count, parts);
    enclosures?.(block, width, count, clearances);
    for (let i = 0, at = tail; i < count; i++, at += width) {
      const U = parts[4 * i + 2];
      const size = parts[4 * i + 1] + Math.abs(U);
      const base =
        c0 !== undefined ? fixedBase : C0_MARGIN * size <= 1 ? 1 : powerOfTwoAbove(Math.sqrt(C0_MARGIN * size));
      let status: number = STATUS.active;
      if (Number.isNaN(size + parts[4 * i + 3])) status = STATUS.singular;
      else if (!(size < LARGEST ** 1.5)) status = STATUS.overflow;
      else {
        const rSquared = base * base + U - excess;
        if (sav && rSquared <= 0) status = STATUS.shallow;
        else if (sav) block[at + COLUMN.s] = (U - excess) / (base + Math.sqrt(rSquared));
        block[at + COLUMN.energy0] = parts[4 * i + 1] + U;
        block[at + COLUMN.kinetic0] = parts[4 * i];
        block[at + COLUMN.base] = base;
      }
      for (let k = 0; k < walls; k++) if (clearances[i * walls + k] < 0) status = STATUS.lost;
      block[at + COLUMN.status] = status;
    }
  }

  return ({ position, velocity, weight }) => {
    const rows = new Float64Array((position.length / d) * width);
    const [perLength, perSpeed] = [1 / scales.length, 1 / scales.speed];
    eachBlock(rows, width, (block, count, first) => {
      for (let i = 0; i < count; i++) {
        for (let k = 0; k < d; k++) {
          block[i * width + k] = position[(first + i) * d + k] * perLength;
          block[i * width + d + k] = velocity[(first + i) * d + k] * perSpeed;
        }
        block[i * width + tail + COLUMN.weight] = weight ? weight[first + i] / scales.weight : 1;
      }
      complete(block, count);
    });
    return rows;
  };
}
