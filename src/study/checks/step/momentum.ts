/**
 * The canonical angular momentum P_phi = R v_phi + psi, which an orbit keeps in fields that are symmetric about the z
 * axis, chaotic or not. No field gives its flux psi, so the difference between two points is integrated from B.
 */
import { tabulate, total } from "../../../base/numbers.js";
import { norm, type Point } from "./separation.js";

/** qB/m and then qE/m at a position. */
export type FieldsAt = (position: Float64Array) => Float64Array;

const PANELS = 32;
/** Fields are symmetric if they agree to this after a turn, and an integral is good if halving its panels agrees to this. */
const AGREEMENT = { ofFields: 1e-9, ofIntegral: 1e-3 } as const;

function turned(vector: ArrayLike<number>, angle: number): Float64Array {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return Float64Array.of(cos * vector[0] - sin * vector[1], sin * vector[0] + cos * vector[1], vector[2]);
}

/** Whether the fields at a point are those of the half plane phi = 0, turned, and have no E_phi. */
export function isAxisymmetricAt(position: Float64Array, fieldsAt: FieldsAt): boolean {
  const phi = Math.atan2(position[1], position[0]);
  const here = fieldsAt(position).slice();
  const inPlane = fieldsAt(turned(position, -phi));
  const agrees = (first: number): boolean => {
    const vector = turned(here.subarray(first), -phi);
    return norm(vector.map((value, k) => value - inPlane[first + k])) <= AGREEMENT.ofFields * norm(vector);
  };
  return agrees(0) && agrees(3) && Math.abs(inPlane[4]) <= AGREEMENT.ofFields * norm(inPlane.subarray(3));
}

/** Simpson's rule on [0, 1], from every `stride`th of evenly spaced values. */
function simpson(values: readonly number[], stride: number): number {
  const panels = (values.length - 1) / stride;
  const pairs = tabulate(panels / 2, (k) => {
    const at = 2 * k * stride;
    return values[at] + 4 * values[at + stride] + values[at + 2 * stride];
  });
  return total(pairs) / (3 * panels);
}

/**
 * The difference in P_phi between two states, relative to what a move of `width` across the flux surfaces and a change
 * of `speed` would make. Undefined if the field between them is too rough to integrate.
 */
export function momentumError(
  a: Point,
  b: Point,
  width: number,
  speed: number,
  fieldsAt: FieldsAt,
): number | undefined {
  const radius = ({ position }: Point): number => Math.hypot(position[0], position[1]);
  const mechanical = ({ position: x, velocity: v }: Point): number => x[0] * v[1] - x[1] * v[0];
  const dR = radius(a) - radius(b);
  const dz = a.position[2] - b.position[2];
  const path = tabulate(PANELS + 1, (k) => {
    const R = radius(b) + (k / PANELS) * dR;
    const B = fieldsAt(Float64Array.of(R, 0, b.position[2] + (k / PANELS) * dz));
    return { R, BR: B[0], Bz: B[2] };
  });
  const slopes = path.map(({ R, BR, Bz }) => R * (Bz * dR - BR * dz));
  const flux = simpson(slopes, 1);
  const size = Math.max(...path.map(({ R, BR, Bz }) => Math.max(R, width) * (speed + Math.hypot(BR, Bz) * width)));
  if (!(Math.abs(flux - simpson(slopes, 2)) <= AGREEMENT.ofIntegral * size)) return undefined;
  return Math.abs(mechanical(a) - mechanical(b) + flux) / size;
}
