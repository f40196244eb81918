import { InputError } from "./errors.js";

/** Three orthonormal, right-handed vectors. */
export type Frame = readonly (readonly number[])[];

/** The frame whose third vector is along `axis`. For the z axis it is the identity. */
export function frameAlong(axis: ArrayLike<number>, place: string): Frame {
  const length = Math.hypot(axis[0], axis[1], axis[2]);
  if (!(length > 0))
    throw new InputError(place, "A vector of no length has no direction.", "Give one such as [0, 0, 1].");
  const x = axis[0] / length;
  const y = axis[1] / length;
  const z = axis[2] / length;
  // The sign keeps the denominator away from zero, whichever way the axis points.
  const sign = z < 0 ? -1 : 1;
  const a = -1 / (sign + z);
  return [
    [1 + sign * x * x * a, sign * x * y * a, -sign * x],
    [x * y * a, sign + y * y * a, -y],
    [x, y, z],
  ];
}
