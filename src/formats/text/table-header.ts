import { InputError } from "../../base/errors.js";
import { isQuantity } from "../../base/units.js";
import { Cells, commentOf, DELIMITERS, type Delimiter, quote } from "./cells.js";
import { type Column, headerFactor, identify, type Role } from "./columns.js";
import { looksNumeric } from "./numbers.js";
import type { LineReader } from "./text.js";

const PREAMBLE_LINES = 2000;
const HEADER_LENGTH = 100_000;

export interface Header {
  readonly columns: readonly Column[];
  /** The line of names, as written, and its place. */
  readonly text: string;
  readonly place: string;
  /** The titles and comments above it. */
  readonly preamble: readonly string[];
  /** The delimiter of the rows. It need not be the header's. */
  readonly delimiter: Delimiter;
  /** The number of lines before the rows. */
  readonly lines: number;
  readonly rowLength: number;
}

/** One way to read one line as the header. */
interface Candidate {
  readonly index: number;
  readonly names: readonly string[];
  readonly delimiter: Delimiter;
  /** How many of the names are looked for. */
  readonly known: number;
  readonly commented: boolean;
}

/** Between spaces, "x [mm]" is one name, and so is COMSOL's "mf.Bx (T) @ t=0". */
const SPACED_NAME =
  /"[^"]*"|[^\s[(]+(?:\s*(?:\[[^\]]{0,40}\]|\([^)]{0,40}\)))*(?:\s+@(?: \S+)+?(?=\s\s|\s[^=\s]+(?:\s|$)|$))?/g;

function namesIn(line: string, delimiter: Delimiter): string[] {
  if (delimiter === " ") return (line.match(SPACED_NAME) ?? []).map((name) => name.replace(/^"|"$/g, ""));
  const cells = new Cells(delimiter).split(line);
  return cells.texts().slice(0, cells.filled);
}

function candidatesIn(line: string, index: number, roles: readonly Role[]): Candidate[] {
  const comment = commentOf(line);
  const text = (comment ?? line).replace(/^\s*(?:columns|variables|fields)\s*[:=]/i, "");
  if (text.length > HEADER_LENGTH) return [];
  return DELIMITERS.flatMap((delimiter) => {
    const names = namesIn(text, delimiter);
    const known = new Set(names.flatMap((name) => identify({ text: name }, roles)?.role ?? [])).size;
    return known > 1 ? [{ index, names, delimiter, known, commented: comment !== undefined }] : [];
  });
}

/** The delimiter that makes `line` a row of numbers under this header, if one does. */
function rowDelimiter(line: string, header: Candidate): Delimiter | undefined {
  if (commentOf(line) !== undefined || line.length > HEADER_LENGTH) return undefined;
  return [header.delimiter, ...DELIMITERS].find((delimiter) => {
    const cells = new Cells(delimiter).split(line);
    return cells.fits(header.names.length) && cells.texts().filter(looksNumeric).length >= header.known;
  });
}

/** Names that are looked for count most. Then a plain line beats a comment, and a later line an earlier one. */
function best(candidates: readonly Candidate[]): Candidate[] {
  return candidates
    .toSorted((a, b) => b.known - a.known || Number(a.commented) - Number(b.commented) || b.index - a.index)
    .slice(0, 8);
}

/** The units in a line under the header, which may be a comment, if that is what it holds. */
function unitsIn(line: string, header: Candidate, roles: readonly Role[]): string[] | undefined {
  const text = (commentOf(line) ?? line).replace(/^\s*units?\s*[:=]/i, "");
  const dimensions = header.names.map((name) => identify({ text: name }, roles)?.role.dimension);
  const isUnit = (unit: string, k: number): boolean =>
    isQuantity(`1 ${unit}`) || headerFactor(unit, dimensions[k] ?? "none") !== undefined;
  return [header.delimiter, ...DELIMITERS]
    .map((delimiter) => new Cells(delimiter).split(text))
    .filter((cells) => cells.fits(header.names.length))
    .map((cells) => cells.texts().map((cell) => cell.replace(/^[[(](.*)[\])]$/, "$1")))
    .find(
      (units) =>
        units.some((unit, k) => dimensions[k] && !looksNumeric(unit) && isUnit(unit, k)) &&
        !units.some((unit) => unit !== "1" && looksNumeric(unit)),
    );
}

function missingHeader(lines: readonly string[], name: string, example: string): InputError {
  const isRow = (line: string): boolean =>
    commentOf(line) === undefined && line.split(/[\s,;|"]+/, 100).filter(looksNumeric).length > 1;
  const row = lines.findIndex(isRow);
  const cure = `Put a line such as "${example}" above the numbers, with the names in the order of the columns, and each with its unit unless that is SI, as in "x [mm]".`;
  if (row < 0) return new InputError(name, "The file holds no table of numbers.", cure);
  const above = lines.slice(0, row).findLastIndex((line) => line.trim() !== "");
  if (above < 0)
    return new InputError(`${name}, line ${row + 1}`, "The table has no header to name its columns.", cure);
  const problem = `${quote(lines[above])} does not name the columns that are needed.`;
  return new InputError(`${name}, line ${above + 1}`, problem, cure);
}

/** Finds the line that names the columns, among titles and comments, by the `roles` that it names. */
export function findHeader(reader: LineReader, roles: readonly Role[], example: string): Header {
  const { name } = reader;
  const lines: string[] = [];
  let candidates: Candidate[] = [];
  let header: Candidate | undefined;
  for (let length = 0; !header && lines.length < PREAMBLE_LINES && length < 10 * HEADER_LENGTH; ) {
    const line = reader.next();
    if (line === undefined) break;
    length += line.length;
    header = candidates.find((candidate) => rowDelimiter(line, candidate));
    if (!header) candidates = best([...candidates, ...candidatesIn(line, lines.length, roles)]);
    lines.push(line);
  }
  const firstRow = header ? lines[lines.length - 1] : "";
  header ??= candidates[0];
  if (!header) throw missingHeader(lines, name, example);

  const { index, names } = header;
  const preamble = lines.slice(0, index);
  const stray = preamble.findIndex((line) => rowDelimiter(line, header));
  if (stray >= 0) {
    const problem = `A row of numbers stands above the header, which is on line ${index + 1}.`;
    throw new InputError(`${name}, line ${stray + 1}`, problem, "Move it below the header, or start it with #.");
  }
  const place = `${name}, line ${index + 1}`;
  const sorted = names.toSorted();
  const repeated = sorted.find((text, k) => text !== "" && text === sorted[k + 1]);
  if (repeated) throw new InputError(place, `Two columns are named ${quote(repeated)}.`, "Rename or remove one.");

  let units: string[] | undefined;
  let end = index + 1;
  for (; end < lines.length; end++) {
    const line = lines[end];
    const found = units ? undefined : unitsIn(line, header, roles);
    if (found) units = found;
    else if (commentOf(line) === undefined && !/^[\s,;|:=+-]*$/.test(line)) break;
  }
  return {
    columns: names.map((text, k) => ({ text, unit: units?.[k] })),
    text: lines[index],
    place,
    preamble,
    delimiter: rowDelimiter(firstRow, header) ?? header.delimiter,
    lines: end,
    rowLength: firstRow.length + 1,
  };
}

/** The value in a line such as COMSOL's "% Length unit: mm" above the header. */
export function declared(header: Header, label: string): string | undefined {
  const pattern = new RegExp(`^[\\s"%#]*${label}["\\s]*[:,;=\\t][\\s"]*([^\\s",;]+)[\\s",;]*$`, "i");
  return header.preamble.map((line) => pattern.exec(line)?.[1]).find((value) => value !== undefined);
}
