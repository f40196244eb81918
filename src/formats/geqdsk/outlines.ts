import type { Point } from "../../base/polygon.js";
import type { NumberStream } from "./fortran-numbers.js";

/**
 * Where the limiter starts, given where the counts put it. Writers miscount the boundary or pad it with zeros,
 * but they end it with a line break, which shows as a short line.
 */
export function limiterStart(stream: NumberStream, boundaryStart: number, declared: number, length: number): number {
  const { values } = stream;
  const lines = stream.lines.filter(({ first }) => first >= boundaryStart);
  const ends = new Set(lines.map(({ first, count }) => first + count));
  const short = lines.find(({ count }) => count < (lines[0]?.count ?? 0));
  const countFits = ends.has(declared) && ends.has(declared + length) && values[declared] !== 0;
  if (short && declared > boundaryStart && !countFits) {
    const end = short.first + short.count;
    const nearer = Math.abs(end - declared) < Math.abs(end - declared - length);
    if (nearer && (end - boundaryStart) % 2 === 0 && ends.has(end + length)) return end;
  }
  // Or the boundary is padded with zeros that its count leaves out.
  let start = declared;
  while (values[start] === 0 && values[start + 1] === 0) start += 2;
  return ends.has(start) && ends.has(start + length) ? start : declared;
}

/** The polygon in a list of R, Z pairs, open and with no repeated neighbours. Undefined if it encloses nothing. */
export function outline(values: readonly number[]): Point[] | undefined {
  const pairs = Array.from(
    { length: Math.floor(values.length / 2) },
    (_, i): Point => [values[2 * i], values[2 * i + 1]],
  );
  // The origin is padding, unless the outline runs along the axis of symmetry.
  const onAxis = pairs.some(([R, Z]) => R === 0 && Z !== 0);
  const given = pairs.filter(([R, Z]) => Number.isFinite(R + Z) && (onAxis || R !== 0));
  const differ = (a: Point, b: Point | undefined): boolean => !b || Math.hypot(a[0] - b[0], a[1] - b[1]) > 1e-8 * a[0];
  const points = given.filter((point, i) => differ(point, given[i - 1]));
  while (points.length > 1 && !differ(points[0], points.at(-1))) points.pop();
  const area = points.reduce((sum, [R, Z], i) => {
    const [R0, Z0] = points[(i + points.length - 1) % points.length];
    return sum + ((R + R0) * (Z - Z0)) / 2;
  }, 0);
  return points.length >= 3 && Math.abs(area) > 1e-12 ? points : undefined;
}
