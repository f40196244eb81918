/** Curves in space, for drawing. */
import { tabulate } from "./numbers.js";
import type { Point } from "./polygon.js";

export type Curve = readonly (readonly number[])[];

/** `count` angles round a circle. */
export const angles = (count: number): number[] => tabulate(count, (k) => (2 * Math.PI * k) / count);

export const atAngle = ([R, Z]: Point, phi: number): number[] => [R * Math.cos(phi), R * Math.sin(phi), Z];

/** The circle round the z axis through a point of the (R, Z) plane. */
export const ring = (point: Point): Curve => [...angles(72), 0].map((phi) => atAngle(point, phi));
