/** The subflows of section 3 of the paper, as printed there. Each reads its length from `lengths[which]`. */

import { flag } from "../../engines/cpu/dynamics.js";
import { C0_FLOOR, COLUMN, LARGEST, rowWidth, STATUS } from "../../engines/rows.js";

export const WIDTH: number = rowWidth(3);
const S = 6 + COLUMN.s;
const BASE = 6 + COLUMN.base;
const STATE = 6 + COLUMN.status;

/** Phi^L: v = exp(t B^) v, by Rodrigues' formula. Row i takes `lengths[which + i * stride]`. */
export function magneticSubflow(
  rows: Float64Array,
  count: number,
  B: Float64Array,
  lengths: Float64Array,
  which: number,
  stride: number,
): void {
  for (let i = 0, at = 0; i < count; i++, at += WIDTH) {
    const Bx = B[3 * i];
    const By = B[3 * i + 1];
    const Bz = B[3 * i + 2];
    const squared = Bx * Bx + By * By + Bz * Bz;
    if (!(squared < Infinity)) {
      flag(rows, at + STATE, squared > 0 ? STATUS.overflow : STATUS.singular);
      continue;
    }
    // above / below = tan(t |B| / 2) / |B|. Up to half a radian, Lambert's continued fraction gives that to rounding.
    const half = 0.5 * lengths[which + i * stride];
    const s = half * half * squared;
    let above = half * (2027025 - 270270 * s + s * s * (6930 - 36 * s));
    let below = 2027025 - 945945 * s + s * s * (51975 - 630 * s + s * s);
    if (s > 0.25) {
      above = half * Math.tan(Math.sqrt(s));
      below = Math.sqrt(s);
    }
    const common = (2 * above) / (below * below + above * above * squared);
    const sine = common * below;
    const versine = common * above;
    const vx = rows[at + 3];
    const vy = rows[at + 4];
    const vz = rows[at + 5];
    const ux = vy * Bz - vz * By;
    const uy = vz * Bx - vx * Bz;
    const uz = vx * By - vy * Bx;
    rows[at + 3] = vx + (sine * ux + versine * (uy * Bz - uz * By));
    rows[at + 4] = vy + (sine * uy + versine * (uz * Bx - ux * Bz));
    rows[at + 5] = vz + (sine * uz + versine * (ux * By - uy * Bx));
  }
}

/** x + h v / 2, where the electric field is taken. */
export function midpoints(
  rows: Float64Array,
  count: number,
  lengths: Float64Array,
  which: number,
  out: Float64Array,
): void {
  const half = lengths[which] / 2;
  for (let i = 0, at = 0; i < count; i++, at += WIDTH) {
    out[3 * i] = rows[at] + half * rows[at + 3];
    out[3 * i + 1] = rows[at + 1] + half * rows[at + 4];
    out[3 * i + 2] = rows[at + 2] + half * rows[at + 5];
  }
}

/** `flagOverflow` for one row, as it is written. A pass of its own would cost a tenth of a step. */
function flagRowOverflow(rows: Float64Array, at: number): void {
  const distance = Math.abs(rows[at]) + Math.abs(rows[at + 1]) + Math.abs(rows[at + 2]);
  const speed = Math.abs(rows[at + 3]) + Math.abs(rows[at + 4]) + Math.abs(rows[at + 5]);
  if (!(distance + speed < LARGEST)) flag(rows, at + STATE, STATUS.overflow);
}

/** Phi^NL, from E and U at the midpoints. `c0[0]` is the fixed C0, or NaN if each row has its own. */
export function electricSubflow(
  rows: Float64Array,
  count: number,
  EU: Float64Array,
  lengths: Float64Array,
  which: number,
  c0: Float64Array,
): void {
  const h = lengths[which];
  const automatic = Number.isNaN(c0[0]);
  for (let i = 0, at = 0; i < count; i++, at += WIDTH) {
    const base = rows[at + BASE];
    const C0 = automatic ? base * base : c0[0];
    const depth = EU[4 * i + 3] + C0;
    const Ex = EU[4 * i];
    const Ey = EU[4 * i + 1];
    const Ez = EU[4 * i + 2];
    if (Number.isNaN(Ex + depth)) flag(rows, at + STATE, STATUS.singular);
    if (depth <= (automatic ? C0_FLOOR * C0 : 0)) flag(rows, at + STATE, STATUS.shallow);
    const r = base + rows[at + S];
    const vx = rows[at + 3];
    const vy = rows[at + 4];
    const vz = rows[at + 5];
    // With F = E / sqrt(U + C0): x' = x + h v + h^2 F rHalf / 2, v' = v + h F rHalf and r' = r - (x' - x).F / 2.
    // They are solved for kick = h rHalf, where rHalf = (r + r') / 2, in a form whose two divisions can overlap.
    const inverseRoot = 1 / Math.sqrt(depth);
    const damping = depth / (depth + 0.125 * h * h * (Ex * Ex + Ey * Ey + Ez * Ez));
    const kick = h * damping * (r - 0.25 * h * (Ex * vx + Ey * vy + Ez * vz) * inverseRoot);
    const Fx = Ex * inverseRoot;
    const Fy = Ey * inverseRoot;
    const Fz = Ez * inverseRoot;
    const dx = h * (vx + 0.5 * kick * Fx);
    const dy = h * (vy + 0.5 * kick * Fy);
    const dz = h * (vz + 0.5 * kick * Fz);
    rows[at] += dx;
    rows[at + 1] += dy;
    rows[at + 2] += dz;
    rows[at + 3] = vx + kick * Fx;
    rows[at + 4] = vy + kick * Fy;
    rows[at + 5] = vz + kick * Fz;
    flagRowOverflow(rows, at);
    rows[at + S] -= 0.5 * (dx * Fx + dy * Fy + dz * Fz);
  }
}

/** Boris's step as drift, kick, drift, from the fields at the midpoints. */
export function borisStep(
  rows: Float64Array,
  count: number,
  B: Float64Array,
  EU: Float64Array,
  lengths: Float64Array,
): void {
  const half = lengths[0] / 2;
  for (let i = 0, at = 0; i < count; i++, at += WIDTH) {
    if (Number.isNaN(B[3 * i] + EU[4 * i])) flag(rows, at + STATE, STATUS.singular);
    const tx = half * B[3 * i];
    const ty = half * B[3 * i + 1];
    const tz = half * B[3 * i + 2];
    const ax = rows[at + 3] + half * EU[4 * i];
    const ay = rows[at + 4] + half * EU[4 * i + 1];
    const az = rows[at + 5] + half * EU[4 * i + 2];
    const bx = ax + ay * tz - az * ty;
    const by = ay + az * tx - ax * tz;
    const bz = az + ax * ty - ay * tx;
    const f = 2 / (1 + tx * tx + ty * ty + tz * tz);
    const vx = ax + f * (by * tz - bz * ty) + half * EU[4 * i];
    const vy = ay + f * (bz * tx - bx * tz) + half * EU[4 * i + 1];
    const vz = az + f * (bx * ty - by * tx) + half * EU[4 * i + 2];
    rows[at] += half * (rows[at + 3] + vx);
    rows[at + 1] += half * (rows[at + 4] + vy);
    rows[at + 2] += half * (rows[at + 5] + vz);
    rows[at + 3] = vx;
    rows[at + 4] = vy;
    rows[at + 5] = vz;
    flagRowOverflow(rows, at);
  }
}
