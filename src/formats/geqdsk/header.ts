import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import type { InputFile } from "../input.js";
import type { LineReader } from "../text/text.js";
import { fortranNumbers } from "./fortran-numbers.js";

/** Nodes in R, in Z, and in each profile. */
export type Sizes = readonly [nw: number, nh: number, profile: number];

export const SCALARS = 20;

/** The count of numbers up to the end of psi. */
export const psiEnd = ([nw, nh, profile]: Sizes): number => SCALARS + 4 * profile + nw * nh;

/** The ways to read the integers that end the header. A fourth one is a dummy, or the length of the profiles. */
function possibleSizes(line: string): Sizes[] {
  const header = line.slice(0, 1000);
  const runsOfIntegers = header.match(/(?<![^\s,])-?\d+(?:[\s,]+-?\d+)+(?![^\s,])/g);
  const integers = (runsOfIntegers?.at(-1) ?? "").split(/[\s,]+/).map(Number);
  const [last = 0, secondLast = 0, thirdLast = 0] = integers.reverse();
  // In the format (6a8, 3i4), sizes of four digits touch.
  const touching = /([ \d]{3}\d)(\d{4})\s*$/.exec(header) ?? /(\d{4})( {1,2}\d+)\s*$/.exec(header);
  const nw = Number(touching?.[1]);
  const nh = Number(touching?.[2]);
  const readings: Sizes[] = [
    [secondLast, last, secondLast],
    [nw, nh, nw],
    [thirdLast, secondLast, thirdLast],
    [thirdLast, secondLast, last],
  ];
  return readings.filter((sizes) => sizes.every((size) => size >= 4));
}

/** Reads up to the first line of real numbers, and returns it with the grid sizes that the file has room for. */
export function readHeader(reader: LineReader, file: InputFile): { sizes: Sizes[]; line: string } {
  let sizes: Sizes[] = [];
  let place = `${file.name}, line 1`;
  for (let line = reader.next(); line !== undefined && reader.line < 100; line = reader.next()) {
    const [likeliest] = sizes;
    if (likeliest && /\d[.,]|\.\d/.test(line) && (fortranNumbers(line)?.length ?? 0) > 0) {
      const allowed = sizes.filter(([nw, nh]) => nw * nh <= LIMITS.gridNodes);
      const grid = `The header gives a grid of ${likeliest[0]} x ${likeliest[1]} nodes`;
      const cure = "Check the last integers of that line, and that the file is whole.";
      if (allowed.length === 0) throw new InputError(place, `${grid}, and the limit is ${LIMITS.gridNodes}.`, cure);
      const held = allowed.filter((size) => 2 * psiEnd(size) <= file.size);
      if (held.length === 0) throw new InputError(place, `${grid}, which ${file.size} bytes cannot hold.`, cure);
      return { sizes: held, line };
    }
    const found = possibleSizes(line);
    if (found.length === 0) continue;
    sizes = found;
    place = reader.place;
  }
  const cure =
    "A G-EQDSK file starts with a line that ends in the grid's sizes, each 4 or more, and goes on with numbers.";
  throw new InputError(place, "The file has no G-EQDSK header.", cure);
}
