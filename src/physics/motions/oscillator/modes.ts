/** The blocks of exp(hR) and h phi(hR) from section 2 of the paper, for normal modes with q' = w p and p' = -k q. */
import { struct, type ValuesOf, wide } from "../../../engines/gpu/struct.js";

const FIELDS = {
  /** cos(h omega) - 1, the diagonal of exp(hR) - I. */
  cosineLess: wide,
  /** h w sinc, and -h k sinc: its other two entries. */
  qFromP: wide,
  pFromQ: wide,
  /** h sinc, the diagonal of h phi(hR). */
  sinc: wide,
  /** h^2 w g1, and -h^2 k g1: its other two entries. */
  qFromForce: wide,
  pFromDrift: wide,
  /** k and w. */
  stiffness: wide,
  mobility: wide,
};

/** One mode's coefficients, which both engines use. */
export const MODE = struct("Mode", FIELDS);
export type Mode = Required<ValuesOf<typeof FIELDS>>;

const sinc = (z: number): number => (z === 0 ? 1 : Math.sin(z) / z);

export function modesFor(system: { stiffness: readonly number[]; mobility: readonly number[] }, h: number): Mode[] {
  return system.stiffness.map((k, j) => {
    const w = system.mobility[j];
    const z = h * Math.sqrt(k * w);
    const g1 = sinc(z / 2) ** 2 / 2;
    const hSinc = h * sinc(z);
    return {
      cosineLess: -z * z * g1,
      qFromP: w * hSinc,
      pFromQ: -k * hSinc,
      sinc: hSinc,
      qFromForce: h * h * w * g1,
      pFromDrift: -h * h * k * g1,
      stiffness: k,
      mobility: w,
    };
  });
}
