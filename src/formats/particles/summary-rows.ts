/** Tells a spreadsheet's row of totals or means from a particle, by its label and by its arithmetic. */
import { InputError } from "../../base/errors.js";
import { quote } from "../text/cells.js";
import { looksNumeric } from "../text/numbers.js";
import type { Table } from "../text/table.js";
import { agrees } from "./species.js";

const TOTAL = "(?:sub-?)?totals?|totale|sums?|summe|somme|suma|gesamt|σ|∑";
const MEAN = "means?|averages?|avg|mittelwert|moyenne";
const STATISTIC = "median|std|st(?:andard|d)?[ ._]*dev(?:iation)?|rms|variance|min(?:imum)?|max(?:imum)?|count";
/** A cell that may label a total or a mean, and one that can hardly be a particle's name. */
const POSSIBLE_LABEL = new RegExp(`(?<![a-z])(?:${TOTAL}|${MEAN})(?![a-z])`, "i");
const CERTAIN_LABEL = new RegExp(`^(?:grand |overall |weighted )?(?:${TOTAL}|${MEAN}|${STATISTIC})[ .:=]*$`, "i");

/** A spreadsheet writes numbers as it shows them, rounded. */
const ROUNDING = 1e-3;
/** A row with no label is suspected only this near the end. */
const LAST_ROWS = 3;
const CURE = "Remove the row, or start it with #.";

/** The sum and the range of each column over some rows. */
class Tally {
  count = 0;
  readonly sums: Float64Array;
  readonly least: Float64Array;
  readonly most: Float64Array;

  constructor(width: number) {
    this.sums = new Float64Array(width);
    this.least = new Float64Array(width).fill(Infinity);
    this.most = new Float64Array(width).fill(-Infinity);
  }

  add(row: Float64Array): void {
    this.count++;
    for (let k = 0; k < row.length; k++) {
      const value = row[k];
      this.sums[k] += value;
      if (value < this.least[k]) this.least[k] = value;
      if (value > this.most[k]) this.most[k] = value;
    }
  }

  isSum(value: number, k: number): boolean {
    return Math.abs(value - this.sums[k]) <= ROUNDING * Math.abs(this.sums[k]) + this.noise(k);
  }

  /** Every particle of a cold beam is near the mean, so nearness is measured against the column's range. */
  isMean(value: number, k: number): boolean {
    return Math.abs(value - this.sums[k] / this.count) <= ROUNDING * (this.most[k] - this.least[k]) + this.noise(k);
  }

  isZero(k: number): boolean {
    return Math.abs(this.sums[k]) <= this.noise(k);
  }

  /** Whether several rows make up the column's sum, so that it is no copy of one. */
  adds(k: number): boolean {
    return !this.isZero(k) && this.sums[k] !== this.most[k] && this.sums[k] !== this.least[k];
  }

  varies(k: number): boolean {
    return this.most[k] > this.least[k];
  }

  private noise(k: number): number {
    return 1e-12 * Math.max(this.most[k], -this.least[k]);
  }
}

/** A row with no label whose numbers are the sums or the means of the rows above. */
interface Suspect {
  readonly kind: "sum" | "mean";
  /** How many particles stand above it. */
  readonly above: number;
  readonly line: number;
  readonly place: string;
  /** Whether a particle that someone chose, such as the centre of a ring, would hardly fit as well. */
  readonly certain: boolean;
}

export class SummaryRows {
  private readonly all: Tally;
  /** The rows since the last total, for a subtotal. */
  private group: Tally;
  private previous: Float64Array;
  private beforePrevious: Float64Array;
  private suspects: Suspect[] = [];
  /** Set once a particle has a name such as "mean energy". Only a plain label counts after that. */
  private namesAreLikeLabels = false;
  private skipped = 0;
  private firstSkipped = "";

  /** `indices` are the columns of the state and then of any weight; `labels` are those where a label may stand. */
  constructor(
    private readonly table: Table,
    private readonly indices: readonly number[],
    private readonly factors: readonly number[],
    private readonly stateWidth: number,
    private readonly labels: readonly number[],
  ) {
    this.all = new Tally(indices.length);
    this.group = this.all;
    this.previous = new Float64Array(indices.length);
    this.beforePrevious = new Float64Array(indices.length);
  }

  /** Whether the current row is labelled as a total or a mean, and is one. Any other statistic is refused. */
  skips(): boolean {
    const label = this.label();
    if (label === undefined) return false;
    const { cells, reader } = this.table;
    const isCertain = CERTAIN_LABEL.test(label);
    if (!isCertain && this.namesAreLikeLabels) return false;
    if (this.summarizes(this.all) || this.summarizes(this.group)) {
      if (this.skipped++ === 0) this.firstSkipped = `line ${reader.line}, ${quote(label)}`;
      this.group = new Tally(this.indices.length);
      return true;
    }
    if (!isCertain) {
      this.namesAreLikeLabels = true;
      return false;
    }
    const problem = `The row ${quote(cells.line)} is labelled ${quote(label)}, so it seems to be no particle.`;
    throw new InputError(reader.place, problem, `${CURE} If it is a particle, label it otherwise.`);
  }

  /** Takes the current row as a particle. */
  add(row: Float64Array): void {
    const { all } = this;
    if (all.count > 1 && (all.isSum(row[0], 0) || all.isMean(row[0], 0))) this.examine(row);
    all.add(row);
    if (this.group !== all) this.group.add(row);
    const spare = this.beforePrevious;
    this.beforePrevious = this.previous;
    this.previous = spare;
    for (let k = 0; k < row.length; k++) spare[k] = row[k];
  }

  /** Refuses a total or a mean with no label at the table's end, and returns notes on the other rows. */
  finish(): string[] {
    const notes: string[] = [];
    if (this.skipped === 1) notes.push(`A row that sums up others is left out: ${this.firstSkipped}.`);
    if (this.skipped > 1) {
      notes.push(`${this.skipped} rows that sum up others are left out; the first is ${this.firstSkipped}.`);
    }
    for (const { kind, above, line, place, certain } of this.suspects) {
      if (above < this.all.count - LAST_ROWS) continue;
      const problem = `The row is the ${kind} of the ${above} rows above it, so it seems to be no particle.`;
      if (certain) throw new InputError(place, problem, `${CURE} If it is a particle, move it to the top.`);
      notes.push(`Line ${line} is the ${kind} of the rows above it, but is read as a particle.`);
    }
    return notes;
  }

  private label(): string | undefined {
    const { cells } = this.table;
    for (const index of this.labels) {
      // Most cells are numbers, and those that end in a digit and start with one or a minus are not looked at.
      const first = cells.line.charCodeAt(cells.starts[index]);
      const last = cells.line.charCodeAt(cells.ends[index] - 1);
      if (first >= 45 && first <= 57 && last >= 48 && last <= 57) continue;
      const text = cells.text(index).slice(0, 200);
      if (POSSIBLE_LABEL.test(text) || CERTAIN_LABEL.test(text)) return text;
    }
    return undefined;
  }

  /** Whether each number of the current row is its column's sum or mean. Such a row may leave cells empty. */
  private summarizes(tally: Tally): boolean {
    const { table } = this;
    const fits = (index: number, k: number): boolean => {
      if (!looksNumeric(table.cells.text(index))) return true;
      const value = table.number(index, this.factors[k]);
      return tally.isSum(value, k) || tally.isMean(value, k) || tally.isSum(value * tally.count, k);
    };
    return tally.count > 0 && this.indices.every(fits);
  }

  private examine(row: Float64Array): void {
    const { all, stateWidth } = this;
    let isSum = true;
    let isMean = true;
    for (let k = 0; k < row.length && (isSum || isMean); k++) {
      isSum &&= all.isSum(row[k], k);
      // The weights may be added up beside the means.
      isMean &&= all.isMean(row[k], k) || (k >= stateWidth && all.isSum(row[k], k));
    }
    if (!isSum && !isMean) return;
    const columns = [...row.keys()];
    if (!columns.some((k) => all.varies(k) || (isSum && all.adds(k))) || this.continuesScan(row)) return;
    const nonzero = columns.filter((k) => !all.isZero(k));
    const certain = isSum
      ? nonzero.length >= 2 && nonzero.some((k) => all.adds(k))
      : nonzero.filter((k) => all.varies(k)).length >= 3;
    const { line, place } = this.table.reader;
    const suspect: Suspect = { kind: isSum ? "sum" : "mean", above: all.count, line, place, certain };
    this.suspects = [...this.suspects.slice(1 - LAST_ROWS), suspect];
  }

  /** In a scan such as 1, 2, 3, a row is the sum of those above by chance. */
  private continuesScan(row: Float64Array): boolean {
    const { previous, beforePrevious } = this;
    return row.every((value, k) => agrees(value - previous[k], previous[k] - beforePrevious[k], ROUNDING));
  }
}
