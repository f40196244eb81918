/**
 * COMSOL's Grid format: a line of nodes for each axis, and then a block for each expression, first axis fastest.
 *
 *     % Grid
 *     0 1 2
 *     0 5
 *     % Data
 *     % mf.Br (T)
 *     ...
 */
import { InputError } from "../../base/errors.js";
import type { InputFile } from "../input.js";
import { countNodes } from "../maps/axes.js";
import { quote } from "../text/cells.js";
import type { Column } from "../text/columns.js";
import { declared } from "../text/table-header.js";
import { LineReader } from "../text/text.js";
import { withPreamble } from "./comsol.js";
import { type Dialect, type NodeRows, spacedHeader } from "./dialect.js";

const SECTION = /^% *(Grid|Coordinates)[\s,]*$/;
const DATA = /^% *Data[\s,]*$/;
const AGAIN = "Copy or export it again, whole.";

/** An expression's name, and the number of the line that has it. */
interface Block {
  readonly text: string;
  readonly line: number;
}

function numbersIn(line: string, reader: LineReader): number[] {
  return (line.match(/[^\s,]+/g) ?? []).map((word) => {
    if (Number.isFinite(Number(word)) || word === "NaN") return Number(word);
    const problem = `${quote(word)} is not a real, finite number.`;
    throw new InputError(reader.place, problem, "Export a static field, or its real part.");
  });
}

function readerAfter(file: InputFile, line: number): LineReader {
  const reader = new LineReader(file);
  while (reader.line < line) reader.next();
  return reader;
}

/** Whether a line's last number lacks the exponent, or half the digits, of the one before it. */
function endsShort(line: string): boolean {
  const [before = "", last = ""] =
    line
      .slice(-200)
      .match(/[^\s,]+/g)
      ?.slice(-2) ?? [];
  return last.length < before.length / 2 || (/e/i.test(before) && !/e/i.test(last));
}

/** The nodes of each axis, and where the blocks are. */
function survey(file: InputFile, gridLine: number): { axes: number[][]; blocks: Block[] } {
  const reader = readerAfter(file, gridLine);
  const axes: number[][] = [];
  let line = reader.next();
  for (; line !== undefined && !line.startsWith("%") && axes.length <= 3; line = reader.next()) {
    if (line.trim() !== "") axes.push(numbersIn(line, reader));
  }
  if (axes.length < 2 || axes.length > 3 || axes.some((nodes) => nodes.length === 0 || nodes.some(Number.isNaN))) {
    throw new InputError(reader.place, 'Two or three lines of coordinates must follow "% Grid".', AGAIN);
  }
  const blocks: Block[] = [];
  let lastLine = "";
  for (; line !== undefined; line = reader.next()) {
    lastLine = line;
    if (!line.startsWith("%") || DATA.test(line)) continue;
    blocks.push({ text: line.slice(1).trim().replace(/,+$/, ""), line: reader.line });
  }
  if (reader.terminated || !endsShort(lastLine)) return { axes, blocks };
  const cure = "Copy it again, or end it with a line break if it is whole.";
  throw new InputError(reader.place, "The last number is shorter than the one before it, so it seems cut off.", cure);
}

function blockValues(file: InputFile, block: Block, count: number): Float64Array {
  const reader = readerAfter(file, block.line);
  const values = new Float64Array(Math.min(count, file.size));
  let found = 0;
  for (let line = reader.next(); line !== undefined && !line.startsWith("%"); line = reader.next()) {
    for (const value of numbersIn(line, reader)) values[found++] = value;
  }
  if (found === count) return values;
  const problem = `${quote(block.text)} has ${found} values, but the grid has ${count} nodes.`;
  throw new InputError(`${file.name}, line ${block.line}`, problem, AGAIN);
}

function axisValues(axes: readonly number[][], k: number, count: number): Float64Array {
  const stride = axes.slice(0, k).reduce((product, nodes) => product * nodes.length, 1);
  return new Float64Array(count).map((_, row) => axes[k][Math.floor(row / stride) % axes[k].length]);
}

/** The axes have no names. Two of them are r and z if the expressions have such components. */
function axisNames(dimensions: number, blocks: readonly Block[], grid: string | undefined): string[] {
  if (dimensions === 3) return ["x", "y", "z"];
  const isAxisymmetric = grid === "rz" || blocks.some(({ text }) => /\.[BHE](?:r|phi)\b/.test(text));
  return isAxisymmetric ? ["R", "z"] : ["x", "y"];
}

export const comsolGrid: Dialect = {
  recognises(lines) {
    const section = lines.findIndex((line) => SECTION.test(line));
    const isComsol = lines.slice(0, 20).some((line) => /^% *Expressions\b/.test(line));
    return isComsol && section >= 0 && !lines[section + 1]?.startsWith("%");
  },

  describe(lines, file, options) {
    const section = lines.findIndex((line) => SECTION.test(line));
    const place = `${file.name}, line ${section + 1}`;
    if (!lines[section].includes("Grid")) {
      const problem = "COMSOL's Sectionwise format holds the scattered points of a mesh.";
      throw new InputError(place, problem, 'Export the field on a regular grid, as "Spreadsheet" or "Grid".');
    }
    const { axes, blocks } = survey(file, section + 1);
    const sizes = axes.map((nodes) => nodes.length);
    const count = countNodes(sizes, place);
    const names = [...axisNames(axes.length, blocks, options.grid), ...blocks.map(({ text }) => text)];
    const columns = names.map((text): Column => ({ text }));
    const header = { ...spacedHeader(columns, lines, section + 1, place), preamble: lines.slice(0, section) };
    const expressions = Number(declared(header, "expressions"));
    if (blocks.length < expressions) {
      throw new InputError(place, `The file declares ${expressions} expressions, but it has ${blocks.length}.`, AGAIN);
    }
    const readRows = (indices: ReadonlyMap<string, number>): NodeRows => {
      const values = new Map<string, Float64Array>();
      for (const [name, k] of indices) {
        if (k >= axes.length) values.set(name, blockValues(file, blocks[k - axes.length], count));
      }
      const column = (name: string): Float64Array =>
        values.get(name) ?? axisValues(axes, indices.get(name) ?? 0, count);
      const placeOf = (row: number): string => `${file.name}, node ${row + 1}`;
      return { count, column, placeOf };
    };
    return { ...withPreamble(header), marksOutside: true, readRows };
  },
};
