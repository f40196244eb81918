/** The blocks of exp(hR) and h phi(hR) from section 2 of the paper, for one normal mode with q' = w p and p' = -k q. */

export const MODE = {
  /** cos(h omega) - 1, the diagonal of exp(hR) - I. */
  cosineLess: 0,
  /** h w sinc, and -h k sinc: its other two entries. */
  qFromP: 1,
  pFromQ: 2,
  /** h sinc, the diagonal of h phi(hR). */
  sinc: 3,
  /** h^2 w g1, and -h^2 k g1: its other two entries. */
  qFromForce: 4,
  pFromDrift: 5,
  length: 6,
} as const;

const sinc = (z: number): number => (z === 0 ? 1 : Math.sin(z) / z);

/** Fills `out` with the entries of `MODE` for each mode in turn. */
export function modeCoefficients(
  stiffness: readonly number[],
  mobility: readonly number[],
  h: number,
  out: Float64Array,
): void {
  for (let j = 0, at = 0; j < stiffness.length; j++, at += MODE.length) {
    const k = stiffness[j];
    const w = mobility[j];
    const z = h * Math.sqrt(k * w);
    const g1 = sinc(z / 2) ** 2 / 2;
    out[at + MODE.cosineLess] = -z * z * g1;
    out[at + MODE.sinc] = h * sinc(z);
    out[at + MODE.qFromP] = w * out[at + MODE.sinc];
    out[at + MODE.pFromQ] = -k * out[at + MODE.sinc];
    out[at + MODE.qFromForce] = h * h * w * g1;
    out[at + MODE.pFromDrift] = -h * h * k * g1;
  }
}
