/** A space stands for any run of spaces and tabs. */
export const DELIMITERS = ["\t", ";", ",", "|", " "] as const;
export type Delimiter = (typeof DELIMITERS)[number];

const QUOTE = 34;

function isBlank(code: number): boolean {
  return code <= 32 || code === 0xa0 || code === 0xfeff;
}

/** The cells of one line, as spans of it with no padding or quotes. One object serves every row of a table. */
export class Cells {
  line = "";
  count = 0;
  /** Whether the line ends inside quotes, so that its last cell goes on in the next line. */
  unclosed = false;
  readonly starts: number[] = [];
  readonly ends: number[] = [];

  constructor(readonly delimiter: Delimiter) {}

  split(line: string): this {
    const spaced = this.delimiter === " ";
    const stop = spaced ? -1 : this.delimiter.charCodeAt(0);
    const length = line.length;
    this.line = line;
    this.count = 0;
    this.unclosed = false;
    for (let at = 0; at <= length; at++) {
      while (at < length && isBlank(line.charCodeAt(at)) && line.charCodeAt(at) !== stop) at++;
      if (spaced && at === length) break;
      const start = at;
      const quoted = at < length && line.charCodeAt(at) === QUOTE;
      if (quoted) at = this.closingQuote(at);
      if (spaced) while (at < length && !isBlank(line.charCodeAt(at))) at++;
      else at = line.indexOf(this.delimiter, at);
      if (at < 0) at = length;
      let end = at;
      while (end > start && isBlank(line.charCodeAt(end - 1))) end--;
      const quotes = quoted && end - start > 1 && line.charCodeAt(end - 1) === QUOTE ? 1 : 0;
      this.starts[this.count] = start + quotes;
      this.ends[this.count++] = end - quotes;
    }
    return this;
  }

  text(index: number): string {
    return this.line.slice(this.starts[index], this.ends[index]).trim();
  }

  texts(): string[] {
    return Array.from({ length: this.count }, (_, index) => this.text(index));
  }

  /** The number of cells up to the last that is not empty. */
  get filled(): number {
    let count = this.count;
    while (count > 0 && this.starts[count - 1] === this.ends[count - 1]) count--;
    return count;
  }

  /** Whether the line has `width` cells, and after them only empty ones or a comment. */
  fits(width: number): boolean {
    return this.count === width || (this.count > width && (this.filled <= width || /^#( |$)/.test(this.text(width))));
  }

  private closingQuote(opening: number): number {
    let at = this.line.indexOf('"', opening + 1);
    while (at >= 0 && this.line[at + 1] === '"') at = this.line.indexOf('"', at + 2);
    this.unclosed = at < 0;
    return at < 0 ? this.line.length : at;
  }
}

/** The text of a comment line, or undefined for any other. A spreadsheet's "#N/A" or "#####" cell is no comment. */
export function commentOf(line: string): string | undefined {
  const mark = /^\s*"?(?:#+|%+|!|\/\/)/.exec(line);
  if (!mark || /^\s*"?#(?:N\/[AD]|NV|[A-Z/0]+[!?]|#{2,})"?(?:[,;|\t]| +[-+\d])/.test(line)) return undefined;
  return line.slice(mark[0].length).replace(/^ +/, "");
}

/** Text from a file, cut to a length that suits a message. */
export function quote(text: string): string {
  const plain = text.trim().slice(0, 200).replace(/\s+/g, " ");
  return `"${plain.length > 100 ? `${plain.slice(0, 97)}...` : plain}"`;
}
