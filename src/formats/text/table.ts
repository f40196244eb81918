import { InputError } from "../../base/errors.js";
import type { InputFile } from "../input.js";
import { Cells, commentOf, quote } from "./cells.js";
import { looksNumeric, NumberReader } from "./numbers.js";
import type { Header } from "./table-header.js";
import { LineReader } from "./text.js";

const BLOCK_BITS = 14;
const BLOCK_ROWS = 1 << BLOCK_BITS;
/** The most lines that one quoted cell may span. */
const CELL_LINES = 100;

/** Rows of numbers, kept in blocks so that growing never copies them. */
export class RowStore {
  count = 0;
  private readonly blocks: Float64Array[] = [];

  constructor(private readonly width: number) {}

  push(row: Float64Array): void {
    const at = (this.count % BLOCK_ROWS) * this.width;
    if (at === 0) this.blocks.push(new Float64Array(BLOCK_ROWS * this.width));
    const block = this.blocks[this.count++ >> BLOCK_BITS];
    for (let k = 0; k < this.width; k++) block[at + k] = row[k];
  }

  /** `width` columns from `column` on, of `count` rows from `first` on, row by row. */
  slice(first: number, count: number, column: number, width: number): Float64Array {
    const values = new Float64Array(count * width);
    for (let row = first, to = 0; row < first + count; row++) {
      const block = this.blocks[row >> BLOCK_BITS];
      const from = (row % BLOCK_ROWS) * this.width + column;
      for (let k = 0; k < width; k++) values[to++] = block[from + k];
    }
    return values;
  }
}

/** A table in a text file: its header at once, and then its rows one at a time. */
export class Table {
  /** The current row. */
  readonly cells: Cells;
  /** The current row's place in the file. */
  readonly reader: LineReader;
  private readonly numbers: NumberReader;
  private rows = 0;
  /** The length of the last cell from its decimal mark on, while that is the same in every row; otherwise 0. */
  private tail = 0;

  /** With `nextTitle`, the rows end where prose begins, and the prose must not hold that title of another table. */
  constructor(
    private readonly file: InputFile,
    readonly header: Header,
    private readonly maxRows: number,
    private readonly nextTitle?: RegExp,
  ) {
    this.cells = new Cells(this.header.delimiter);
    this.reader = new LineReader(file);
    this.numbers = new NumberReader(this.reader);
    while (this.reader.line < this.header.lines) this.reader.next();
    if (file.size / this.header.rowLength > maxRows / 2) this.countRows();
  }

  /** Moves to the next row, past comments, empty rows and repeats of the header. Returns false at the end. */
  next(): boolean {
    const { reader, cells, header } = this;
    for (let line = reader.next(); line !== undefined; line = reader.next()) {
      if (isComment(line) || line === header.text) continue;
      if (this.nextTitle && /^\s*[a-z]/i.test(line)) {
        this.skipProse(line, this.nextTitle);
        break;
      }
      cells.split(line);
      if (cells.unclosed) this.closeQuote();
      if (cells.filled === 0) continue;
      if (!cells.fits(header.columns.length)) throw this.ragged();
      if (++this.rows > this.maxRows) throw this.tooLong();
      this.checkTail();
      return true;
    }
    if (this.rows === 0) throw new InputError(header.place, "No rows follow the header.", "Add at least one row.");
    this.numbers.finish(header.delimiter === ";");
    return false;
  }

  /** The finite number in one column of the current row, times `factor`. */
  number(column: number, factor = 1): number {
    const { line, starts, ends } = this.cells;
    const value = factor * this.numbers.read(line, starts[column], ends[column]);
    if (Number.isFinite(value)) return value;
    const text = this.cells.text(column);
    const fault = text === "" ? "is empty" : `is ${quote(text)}, which is not a finite number,`;
    const named = this.header.columns[column];
    const problem = `${quote(named?.path ?? named?.text ?? "")} ${fault} in the row ${quote(line)}.`;
    throw new InputError(this.reader.place, problem, "Write a plain number there. Units belong in the header.");
  }

  private skipProse(first: string, title: RegExp): void {
    for (let line: string | undefined = first; line !== undefined; line = this.reader.next()) {
      if (!title.test(line)) continue;
      throw new InputError(this.reader.place, "A second table starts here.", "Keep one table in each file.");
    }
  }

  /** Refuses a table that is too long before any of it is stored. */
  private countRows(): void {
    const reader = new LineReader(this.file);
    let rows = 0;
    for (let line = reader.next(); line !== undefined; line = reader.next()) {
      const isRow = reader.line > this.header.lines && /\d/.test(line) && !isComment(line);
      if (isRow && ++rows > this.maxRows) throw this.tooLong();
    }
  }

  /** Joins the lines of a quoted cell. A stray quotation mark must not swallow the rows below it. */
  private closeQuote(): void {
    const { place } = this.reader;
    const inside = new Cells(this.header.delimiter);
    for (let lines = 1; this.cells.unclosed; lines++) {
      const more = lines < CELL_LINES ? this.reader.next() : undefined;
      const swallowed = more === undefined ? [] : inside.split(more.split('"')[0]).texts();
      if (more === undefined || swallowed.filter(looksNumeric).length >= Math.max(2, this.header.columns.length / 2)) {
        throw new InputError(place, "A quotation mark is not closed.", "Close it or remove it.");
      }
      this.cells.split(`${this.cells.line}\n${more}`);
    }
  }

  /** A file that was cut inside its last number shows it only by breaking a fixed format. */
  private checkTail(): void {
    if (this.rows > 1 && this.tail === 0) return;
    const last = this.cells.text(this.header.columns.length - 1);
    const tail = /[.,]\d+(?:[eEdD][+-]?\d*)?$/.exec(last)?.[0].length ?? 0;
    if (!this.reader.terminated && this.rows > 3 && this.tail > 4 && tail < this.tail) {
      const problem = `The file ends in ${quote(last)}, which is shorter than the numbers above, so it seems cut off.`;
      throw new InputError(this.reader.place, problem, "Copy it again, or end it with a line break if it is whole.");
    }
    this.tail = this.rows === 1 || tail === this.tail ? tail : 0;
  }

  private ragged(): InputError {
    const { cells, header } = this;
    const width = header.columns.length;
    const problem = `The row ${quote(cells.line)} has ${cells.count} values, but the header names ${width} columns.`;
    const cure =
      cells.count > width && header.delimiter === ","
        ? "Name every column. If the numbers have commas in them, separate the columns with semicolons."
        : "Give each row one value for each column, or start the line with # if it is a comment.";
    return new InputError(this.reader.place, problem, cure);
  }

  private tooLong(): InputError {
    const problem = `The table has more than ${this.maxRows} rows, which is the limit.`;
    return new InputError(this.file.name, problem, "Use fewer rows.");
  }
}

function isComment(line: string): boolean {
  const first = line.charCodeAt(0);
  const startsNumber = first === 45 || (first >= 48 && first <= 57);
  return !startsNumber && commentOf(line) !== undefined;
}
