import { InputError } from "../../base/errors.js";

type Mark = "." | ",";

const PLUS = 43;
const COMMA = 44;
const MINUS = 45;
const DIGIT_0 = 48;
const DIGIT_9 = 57;
const SMALL_E = 101;
/** The bit by which a small letter's code differs from its capital's. */
const SMALL = 32;

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** Sign, digits with their marks, and an exponent: E or Fortran's D, Fortran's bare three digits, or "x10^". */
const NUMBER = /^([+-]?)([.,]?\d(?:[\d.,' ’]*\d)?\.?)(?:(?:[eEdD]| ?[x×*·] ?10\^?)([+-]?\d+)|([+-]\d{3}))?$/;
/** Digits that could have either a decimal mark or a mark between thousands. */
const DOUBTFUL = /^[1-9]\d{0,2}[.,]\d{3}$/;
const STYLES: readonly (readonly [Mark, RegExp])[] = [
  [".", /^(?:\d*|[1-9]\d{0,2}([,' ’])\d{3}(?:\1\d{3})*)(?:\.\d*)?$/],
  [",", /^(?:\d*|[1-9]\d{0,2}([.' ’])\d{3}(?:\1\d{3})*)(?:,\d+)?$/],
];

function matchNumber(text: string): RegExpExecArray | null {
  if (text.length > 400) return null;
  // Superscripts become plain digits below, which must not turn 10⁵ into 105.
  const marked = text.trim().replace(/[⁺⁻]?[⁰¹²³⁴-⁹]+/, "^$&");
  return NUMBER.exec(marked.normalize("NFKC").replace(/[−–‐]/g, "-"));
}

export function looksNumeric(text: string): boolean {
  return matchNumber(text) !== null;
}

interface Sighting {
  readonly mark: Mark;
  readonly text: string;
  readonly place: string;
}

/**
 * Reads the numbers of one table, which may have decimal points or decimal commas but not both.
 * "1,234" is read as a decimal fraction, and refused later unless another number proves that right.
 */
export class NumberReader {
  private proof: Sighting | undefined;
  private provenCode = -1;
  private readonly doubts = new Map<Mark, Sighting>();

  constructor(private readonly source: { readonly place: string }) {}

  /** The number in a span of `line`, correctly rounded, or NaN if there is none. */
  read(line: string, start: number, end: number): number {
    const negative = line.charCodeAt(start) === MINUS;
    let at = negative ? start + 1 : start;
    let mantissa = 0;
    let digits = 0;
    let markAt = -1;
    for (; at < end; at++) {
      const code = line.charCodeAt(at);
      if (code >= DIGIT_0 && code <= DIGIT_9) {
        mantissa = mantissa * 10 + (code - DIGIT_0);
        digits++;
      } else if (code === this.provenCode && markAt < 0) markAt = at;
      else break;
    }
    let power = markAt < 0 ? 0 : markAt + 1 - at;
    if (at + 2 < end && (line.charCodeAt(at) | SMALL) === SMALL_E) {
      const sign = line.charCodeAt(++at);
      if (sign === PLUS || sign === MINUS) at++;
      let exponent = 0;
      for (; at < end && line.charCodeAt(at) >= DIGIT_0 && line.charCodeAt(at) <= DIGIT_9; at++) {
        exponent = exponent * 10 + (line.charCodeAt(at) - DIGIT_0);
      }
      power += sign === MINUS ? -exponent : exponent;
    }
    if (at < end || digits === 0) return this.readUnusual(line.slice(start, end));
    if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(power) > 22) {
      const text = line.slice(start, end);
      return Number(this.provenCode === COMMA ? text.replace(",", ".") : text);
    }
    // Both factors are exact, so there is only one rounding.
    const scale = POWERS_OF_TEN[Math.abs(power)];
    const value = power < 0 ? mantissa / scale : mantissa * scale;
    return negative ? -value : value;
  }

  /** Call after the last number. Semicolons suggest a locale in which "1.234" is in doubt too. */
  finish(semicolons: boolean): void {
    const doubt = this.doubts.get(",") ?? (semicolons ? this.doubts.get(".") : undefined);
    if (doubt && !this.proof) throw this.ambiguity(doubt, "and no other number in the file settles it");
  }

  private readUnusual(text: string): number {
    const match = matchNumber(text);
    if (!match) return Number.NaN;
    const [, sign, digits = "", lettered, bare] = match;
    if (bare && !digits.includes(".")) return Number.NaN;
    const exponent = lettered ?? bare;
    const doubtful = DOUBTFUL.test(digits);
    const style = STYLES.find(([mark, pattern]) => (doubtful ? digits.includes(mark) : pattern.test(digits)));
    if (!style) return Number.NaN;
    const [mark] = style;
    if (/[.,]/.test(digits)) this.record(mark, text, doubtful && exponent === undefined);
    const plain = digits.replace(mark === "." ? /[^\d.]/g : /[^\d,]/g, "").replace(",", ".");
    return Number(`${sign}${plain}e${exponent ?? 0}`);
  }

  private record(mark: Mark, text: string, doubtful: boolean): void {
    if (this.proof?.mark === mark || (doubtful && this.doubts.has(mark))) return;
    const sighting = { mark, text, place: this.source.place };
    if (doubtful) this.doubts.set(mark, sighting);
    else if (this.proof) {
      const problem = `"${text}" and "${this.proof.text}" (${this.proof.place}) have different decimal marks.`;
      throw new InputError(sighting.place, problem, "Write every number with a decimal point.");
    } else {
      this.proof = sighting;
      this.provenCode = mark.charCodeAt(0);
    }
    const doubt = this.proof && this.doubts.get(this.proof.mark === "." ? "," : ".");
    if (doubt) throw this.ambiguity(doubt, `since "${this.proof?.text}" has another decimal mark`);
  }

  private ambiguity({ text, place }: Sighting, reason: string): InputError {
    const problem = `"${text}" could be ${text.replace(",", ".")} or ${text.replace(/[.,]/, "")}, ${reason}.`;
    return new InputError(place, problem, "Save the file with decimal points, and no marks between thousands.");
  }
}
