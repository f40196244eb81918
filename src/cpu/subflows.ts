/** The subflows of section 3 of the paper, as printed there. Each reads its length from `lengths[which]`. */
import { C0_FLOOR, COLUMN, rowWidth, STATUS } from "../model/rows.js";
import { flag } from "./dynamics.js";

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
    const b = Math.sqrt(Bx * Bx + By * By + Bz * Bz);
    if (!(b < Infinity)) flag(rows, at + STATE, b > 0 ? STATUS.overflow : STATUS.singular);
    if (!(b > 0 && b < Infinity)) continue;
    const tangent = Math.tan(0.5 * lengths[which + i * stride] * b);
    const ratio = tangent / b;
    const sine = (2 * ratio) / (1 + tangent * tangent);
    const versine = sine * ratio;
    const ux = rows[at + 4] * Bz - rows[at + 5] * By;
    const uy = rows[at + 5] * Bx - rows[at + 3] * Bz;
    const uz = rows[at + 3] * By - rows[at + 4] * Bx;
    rows[at + 3] += sine * ux + versine * (uy * Bz - uz * By);
    rows[at + 4] += sine * uy + versine * (uz * Bx - ux * Bz);
    rows[at + 5] += sine * uz + versine * (ux * By - uy * Bx);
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
    if (Number.isNaN(EU[4 * i] + depth)) flag(rows, at + STATE, STATUS.singular);
    if (depth <= (automatic ? C0_FLOOR * C0 : 0)) flag(rows, at + STATE, STATUS.shallow);
    // F = E / sqrt(U + C0)
    const inverseRoot = 1 / Math.sqrt(depth);
    const Fx = EU[4 * i] * inverseRoot;
    const Fy = EU[4 * i + 1] * inverseRoot;
    const Fz = EU[4 * i + 2] * inverseRoot;
    const r = base + rows[at + S];
    // x' - x = A (h v + h^2 F r / 2), with A = I - h^2 F F^T / (8 a) and a = 1 + h^2 |F|^2 / 8
    const push = 0.5 * h * h * r;
    const yx = h * rows[at + 3] + push * Fx;
    const yy = h * rows[at + 4] + push * Fy;
    const yz = h * rows[at + 5] + push * Fz;
    const along = (h * h * (Fx * yx + Fy * yy + Fz * yz)) / (8 + h * h * (Fx * Fx + Fy * Fy + Fz * Fz));
    const dx = yx - along * Fx;
    const dy = yy - along * Fy;
    const dz = yz - along * Fz;
    const dr = -0.5 * (dx * Fx + dy * Fy + dz * Fz);
    const kick = h * (r + 0.5 * dr);
    rows[at] += dx;
    rows[at + 1] += dy;
    rows[at + 2] += dz;
    rows[at + 3] += kick * Fx;
    rows[at + 4] += kick * Fy;
    rows[at + 5] += kick * Fz;
    rows[at + S] += dr;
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
  }
}
