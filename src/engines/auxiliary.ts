/** The auxiliary variable r = sqrt(U + C0), which a row holds as base + s, and the choice of C0. */
import { powerOfTwoAbove } from "../base/numbers.js";
import { COLUMN } from "./layout.js";

/** An automatic C0 starts at least this many times the particle's energies. */
const C0_MARGIN = 16;

/** An automatic C0 rises before U + C0 falls to this part of it. */
export const C0_FLOOR = 0.75;

/** The factor by which the base then rises. */
export const BASE_GROWTH = 4;

/** The base that goes with a fixed C0. */
export const fixedBase = (c0: number): number => Math.fround(Math.sqrt(Math.max(c0, 0)));

/** The base that a particle chooses for itself, from the size of its energies. */
export const automaticBase = (energy: number): number =>
  C0_MARGIN * energy <= 1 ? 1 : powerOfTwoAbove(Math.sqrt(C0_MARGIN * energy));

/** base^2 - C0, so that r^2 - C0 = s (2 base + s) + this. */
export const baseExcess = ({ c0 }: { c0?: number }): number => (c0 === undefined ? 0 : fixedBase(c0) ** 2 - c0);

/** Raises C0 and r^2 by one amount, which changes no energy. The row's columns start at `rows[at]`. */
export function raiseC0(rows: Float64Array, at: number): void {
  const s = rows[at + COLUMN.s];
  const energy = s * (2 * rows[at + COLUMN.base] + s);
  const base = BASE_GROWTH * rows[at + COLUMN.base];
  rows[at + COLUMN.base] = base;
  rows[at + COLUMN.s] = energy / (base + Math.sqrt(base * base + energy));
}
