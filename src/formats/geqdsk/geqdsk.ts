import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { Point } from "../../base/polygon.js";
import type { InputFile } from "../input.js";
import type { GridAxis } from "../maps/types.js";
import { quote } from "../text/cells.js";
import { LineReader } from "../text/text.js";
import { type NumberStream, readNumbers } from "./fortran-numbers.js";
import { psiEnd, readHeader, SCALARS } from "./header.js";
import { limiterStart, outline } from "./outlines.js";

/** What a G-EQDSK file says, in its own signs and units. Only the grid, `fpol` and `psi` are sure to be finite. */
export interface Geqdsk {
  readonly R: GridAxis;
  readonly Z: GridAxis;
  readonly axis: Point;
  /** The header gives psi on the axis twice, and psi on the boundary twice. */
  readonly simag: readonly number[];
  readonly sibry: readonly number[];
  readonly rcentr: number;
  readonly bcentr: number;
  readonly current: number;
  /** Profiles, evenly spaced in psi from the axis to the boundary. */
  readonly fpol: Float64Array;
  readonly pressure: Float64Array;
  readonly q: Float64Array | undefined;
  /** R fastest. */
  readonly psi: Float64Array;
  readonly boundary: readonly Point[] | undefined;
  readonly limiter: readonly Point[] | undefined;
  readonly warnings: readonly string[];
}

/** Whether the arrays can end at `index`: the numbers end there, or the two counts of points come next. */
function endsArrays({ values, lines }: NumberStream, index: number): boolean {
  if (index >= values.length) return index === values.length;
  const counts = values.slice(index, index + 2);
  const line = lines.find(({ first, count }) => first + count > index);
  const onOwnLine = line?.first === index && line.count <= 3 && (line.integers || line.count === 2);
  const areWhole = counts.every((count) => Number.isInteger(count) && count >= 0);
  return areWhole && (onOwnLine || counts.some((count) => count > 2));
}

function cutShort(stream: NumberStream, reader: LineReader, part: string): InputError {
  const problem =
    stream.stop === undefined
      ? `The file ends before the end of ${part}.`
      : `${quote(stream.stop)} is not a line of numbers, and ${part} should go on here.`;
  return new InputError(reader.place, problem, "Copy or export the file again, whole.");
}

function readOutlines(
  stream: NumberStream,
  reader: LineReader,
  at: number,
): Pick<Geqdsk, "boundary" | "limiter" | "warnings"> {
  const { values } = stream;
  const [boundaryPoints = 0, limiterPoints = 0] = values.slice(at, at + 2);
  if (Math.max(boundaryPoints, limiterPoints) > LIMITS.polygonPoints) {
    const problem = `The boundary and limiter claim ${boundaryPoints} and ${limiterPoints} points.`;
    throw new InputError(placeOf(stream, reader, at), problem, `Use at most ${LIMITS.polygonPoints} for each.`);
  }
  const declared = at + 2 + 2 * boundaryPoints;
  const start = limiterPoints > 0 ? limiterStart(stream, at + 2, declared, 2 * limiterPoints) : declared;
  const end = start + 2 * limiterPoints;
  if (end > values.length && end > at + 2) {
    throw cutShort(stream, reader, start > values.length ? "the plasma boundary" : "the limiter");
  }
  const warnings: string[] = [];
  if (start !== declared) {
    warnings.push(`The file declares ${boundaryPoints} boundary points but holds ${(start - at - 2) / 2}.`);
  }
  let limiter = outline(values.slice(start, end));
  if (limiter && (limiter.some(([R]) => R < 0) || values.slice(start, end).some(Number.isNaN))) {
    warnings.push("The limiter is ignored, because some of its points have a negative R or are not numbers.");
    limiter = undefined;
  } else if (limiter && !stream.lines.some(({ first, count }) => first + count === end)) {
    warnings.push("The limiter ends in the middle of a line, so its count of points may be wrong.");
  }
  return { boundary: outline(values.slice(at + 2, start)), limiter, warnings };
}

function placeOf({ lines }: NumberStream, reader: LineReader, index: number): string {
  return `${reader.name}, line ${lines.findLast(({ first }) => first <= index)?.line}`;
}

export function parseGeqdsk(file: InputFile): Geqdsk {
  const reader = new LineReader(file);
  const { sizes, line } = readHeader(reader, file);
  const most = Math.max(...sizes.map((size) => psiEnd(size) + size[2])) + 8 * LIMITS.polygonPoints;
  const stream = readNumbers(reader, line, most);
  const { values } = stream;
  // Of the ways to read the header, the right one has its arrays end where the file's do. Some files have no q.
  const withQ = sizes.find((size) => endsArrays(stream, psiEnd(size) + size[2]));
  const size = withQ ?? sizes.find((other) => endsArrays(stream, psiEnd(other)));
  if (!size) {
    const likeliest = sizes[0];
    const end = psiEnd(likeliest) + likeliest[2];
    if (values.length < end) throw cutShort(stream, reader, values.length < psiEnd(likeliest) ? "psi" : "q");
    const problem = `For a grid of ${likeliest[0]} x ${likeliest[1]}, the counts of boundary and limiter points belong here.`;
    throw new InputError(
      placeOf(stream, reader, end),
      problem,
      "Check the header's sizes, and that no line is lost or repeated.",
    );
  }

  const [nw, nh, profile] = size;
  const array = (start: number, length: number): Float64Array => Float64Array.from(values.slice(start, start + length));
  const finite = (name: string, start: number, length: number): Float64Array => {
    const numbers = array(start, length);
    const bad = numbers.findIndex((value) => !(Math.abs(value) < 1e30));
    if (bad < 0) return numbers;
    const problem = `Value ${bad + 1} of ${name} is not a finite number.`;
    throw new InputError(
      placeOf(stream, reader, start + bad),
      problem,
      "Export the equilibrium again with every value set.",
    );
  };
  // The four lines of five scalars, by EFIT's names. The third and fourth repeat some of the second.
  const [rdim, zdim, rcentr, rleft, zmid] = values.slice(0, 5);
  const [rmaxis, zmaxis, simag, sibry, bcentr] = values.slice(5, 10);
  const [current, simagAgain] = values.slice(10, 15);
  const sibryAgain = values[17];
  if (!(rdim > 0 && zdim > 0 && rleft + rdim > 0 && Number.isFinite(zmid))) {
    const problem = `A grid ${rdim} wide and ${zdim} high, from R = ${rleft} and about Z = ${zmid}, is not possible.`;
    throw new InputError(placeOf(stream, reader, 0), problem, "Check rdim, zdim, rleft and zmid on this line.");
  }
  return {
    R: { min: rleft, step: rdim / (nw - 1), nodes: nw },
    Z: { min: zmid - zdim / 2, step: zdim / (nh - 1), nodes: nh },
    axis: [rmaxis, zmaxis],
    simag: [simag, simagAgain],
    sibry: [sibry, sibryAgain],
    rcentr,
    bcentr,
    current,
    fpol: finite("fpol", SCALARS, profile),
    pressure: array(SCALARS + profile, profile),
    psi: finite("psi", SCALARS + 4 * profile, nw * nh),
    q: withQ && array(psiEnd(size), profile),
    ...readOutlines(stream, reader, psiEnd(size) + (withQ ? profile : 0)),
  };
}
