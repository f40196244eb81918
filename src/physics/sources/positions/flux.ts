import * as z from "zod";
import { InputError } from "../../../base/errors.js";
import { toPointFunction } from "../../../base/expr/javascript.js";
import { toProgram } from "../../../base/expr/program.js";
import { frameAlong } from "../../../base/frame.js";
import type { Flux, Range } from "../../fields/part.js";
import { describedVariant } from "../../keys.js";
import { fieldFor, type Law, onCircle, type PositionKind } from "../laws.js";

const keys = describedVariant("flux", "Uniform in the volume between two flux surfaces of a geqdsk or tokamak field.", {
  range: z
    .array(z.number().min(0).max(1))
    .length(2)
    .describe("The normalised poloidal flux of the two surfaces: 0 is the magnetic axis, and 1 the plasma's boundary."),
});

/** Cells along each side of the grid that is laid over the plasma. */
const SEARCH_CELLS = 256;
const MOST_TRIES = 1e6;

const coordinateAt = ([start, end]: Range, cell: number): number => start + ((end - start) * cell) / SEARCH_CELLS;

/** The cells that the shell between two values of the flux can touch, given the flux at the grid's nodes. */
function cellsOfShell(psiAt: (i: number, j: number) => number, low: number, high: number): [number, number][] {
  const cells: [number, number][] = [];
  for (let j = 0; j < SEARCH_CELLS; j++) {
    for (let i = 0; i < SEARCH_CELLS; i++) {
      const corners = [psiAt(i, j), psiAt(i + 1, j), psiAt(i, j + 1), psiAt(i + 1, j + 1)];
      const least = Math.min(...corners);
      const most = Math.max(...corners);
      const margin = most - least + 1e-4;
      if (least - margin <= high && most + margin >= low) cells.push([i, j]);
    }
  }
  return cells;
}

/** Rejection from the cells of the shell alone, so that a thin shell is quick too. */
function shellLaw(surfaces: Flux, [low, high]: readonly number[], place: string): Law {
  const evaluate = toPointFunction(toProgram([surfaces.psiN, surfaces.core]));
  const point = new Float64Array(3);
  const fluxAt = (R: number, Z: number): Float64Array => {
    point[0] = R;
    point[2] = Z;
    return evaluate(point);
  };
  const cells = cellsOfShell((i, j) => fluxAt(coordinateAt(surfaces.R, i), coordinateAt(surfaces.Z, j))[0], low, high);
  const frame = frameAlong([0, 0, 1], place);
  const hasVolume = high > low && cells.length > 0;
  return (random, out) => {
    for (let tries = 0; hasVolume && tries < MOST_TRIES; tries++) {
      const [i, j] = cells[Math.floor(random.uniform() * cells.length)];
      const R = coordinateAt(surfaces.R, i + random.uniform());
      const Z = coordinateAt(surfaces.Z, j + random.uniform());
      const [psiN, core] = fluxAt(R, Z);
      const inShell = core !== 0 && Math.max(psiN, 0) >= low && psiN <= high;
      if (!inShell) continue;
      // The volume at a point of the cross-section is in proportion to R.
      if (random.uniform() * surfaces.R[1] > R) continue;
      onCircle(random, frame, [0, 0, 0], R, Z, out);
      return;
    }
    const cure = "Give a wider one, such as [0.5, 0.6].";
    throw new InputError(`${place}.range`, "No volume lies in this range of flux.", cure);
  };
}

export const flux: PositionKind<typeof keys> = {
  keys,
  build(spec, setting) {
    const surfaces = fieldFor(spec.type, setting).flux;
    if (surfaces) return shellLaw(surfaces, spec.range, setting.place);
    throw new InputError(setting.place, "No field has flux surfaces.", 'Add one of type "geqdsk" or "tokamak".');
  },
};
