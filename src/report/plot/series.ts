/** One series of a plot, as SVG paths. */
import { clamp, tabulate } from "../../base/numbers.js";
import { html, Markup } from "../markup.js";
import { type Area, pixel } from "./frame.js";

export interface Series {
  /** A series with no name is not in the legend. */
  readonly name?: string;
  readonly x: ArrayLike<number>;
  /** A point that is not finite, or not positive on a logarithmic axis, leaves a gap. */
  readonly y: ArrayLike<number>;
  /** "line" by default. "both" is a line with markers, and "dots" are for clouds of points. */
  readonly style?: "line" | "markers" | "both" | "dots";
  /** One of 14 colours, each with its marker; by default the next. "ink" is the colour of the text. */
  readonly color?: number | "ink";
  readonly dashed?: boolean;
  /** The width of the line or of a dot, in pixels. */
  readonly weight?: number;
  /** A band is shaded this far above and below y. */
  readonly spread?: ArrayLike<number>;
  /** It does not widen the axes. */
  readonly backdrop?: boolean;
}

/** Each is legible on white and on near black. */
const COLORS =
  "#2f7ed8 #e8710a #1fa05a #d9363e #9467d6 #0fa8b8 #c99a06 #e060b0 #a06a48 #7aa51e #7f8a96 #5a5fe6 #f08a80 #2b8577".split(
    " ",
  );

/** Relative to the point. */
const MARKERS = [
  "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0",
  "m-3-3h6v6h-6z",
  "m0-4.2l3.8 6.8h-7.6z",
  "m0-4.2l4.2 4.2-4.2 4.2-4.2-4.2z",
  "m0 4.2l3.8-6.8h-7.6z",
  "m-4.2 0l6.8 3.8v-7.6z",
  "m4.2 0l-6.8 3.8v-7.6z",
];

/** A line of more points than this is thinned. */
export const MOST_LINE_POINTS = 4000;

const everyIndex = ({ length }: ArrayLike<number>): number[] => new Array(length).fill(0).map((_, i) => i);

/** Every index of a short line. Of a long one, the ends and the extremes of each stretch, so that no spike is lost. */
function keptIndices(y: ArrayLike<number>): number[] {
  if (y.length <= MOST_LINE_POINTS) return everyIndex(y);
  const stretch = Math.ceil((4 * y.length) / MOST_LINE_POINTS);
  const kept = new Set([0]);
  for (let from = 0; from < y.length; from += stretch) {
    let [low, high] = [from, from];
    for (let i = from; i < Math.min(from + stretch, y.length); i++) {
      if (y[i] < y[low] || Number.isNaN(y[low])) low = i;
      if (y[i] > y[high] || Number.isNaN(y[high])) high = i;
    }
    kept.add(Math.min(low, high)).add(Math.max(low, high));
  }
  return [...kept.add(y.length - 1)];
}

/** The text of each tenth of a pixel that has been met. Formatting numbers would take most of a plot's time. */
const TEXTS: (string | undefined)[] = new Array(12_000).fill(undefined);

function pixelText(value: number): string {
  const tenths = Math.round(10 * value) | 0;
  if (!(value >= 0 && value < TEXTS.length / 10 - 1)) return `${pixel(clamp(value, -1e6, 1e6))}`;
  TEXTS[tenths] ??= `${tenths / 10}`;
  return TEXTS[tenths];
}

/** "x y" in pixels, or nothing for a point that cannot be shown. */
function spot(area: Area, x: number, y: number): string {
  const across = area.across(x);
  const down = area.down(y);
  return Number.isFinite(across + down) ? `${pixelText(across)} ${pixelText(down)}` : "";
}

/** A point between two gaps shows as a dot. */
function linePath(spots: readonly string[]): Markup {
  // After a point, a further pair of numbers draws a line to it.
  const runs = spots
    .join(",")
    .split(/,{2,}|^,|,$/)
    .filter(Boolean);
  return new Markup(runs.map((run) => `M${run}${run.includes(",") ? "" : "h0"}`).join(""));
}

/** Draws a series' style through `line`, with its markers or dots at `points`. `index` is its place in the plot. */
export function strokes(series: Series, index: number, line: readonly string[], points = line): Markup {
  const { style = "line", color = index, weight = style === "dots" ? 2.5 : 1.6 } = series;
  const marks = (shape: string): Markup => new Markup(points.map((at) => at && `M${at}${shape}`).join(""));
  const paint = paintOf(series, index);
  const dashes = series.dashed && html` stroke-dasharray="6 5"`;
  const stroke = html`<path d="${style === "dots" ? marks("h0") : linePath(line)}" fill="none" stroke="${paint}" stroke-width="${weight}" stroke-linecap="round" stroke-linejoin="round"${dashes}/>`;
  if (style === "line" || style === "dots") return stroke;
  const marker = MARKERS[(color === "ink" ? 0 : color) % MARKERS.length];
  return html`${style === "both" && stroke}<path d="${marks(marker)}" fill="${paint}"/>`;
}

function paintOf({ color }: Series, index: number): string {
  return color === "ink" ? "currentColor" : COLORS[(color ?? index) % COLORS.length];
}

export function drawSeries(series: Series, index: number, area: Area): Markup {
  const { x, y, spread, style = "line" } = series;
  const kept = style === "line" ? keptIndices(y) : everyIndex(y);
  const edge = (shift: (i: number) => number): string[] => kept.map((i) => spot(area, x[i], y[i] + shift(i)));
  const outline = spread ? [...edge((i) => spread[i]), ...edge((i) => -spread[i]).reverse()].filter(Boolean) : [];
  const band =
    outline.length > 0 && html`<path d="M${outline.join("L")}z" fill="${paintOf(series, index)}" fill-opacity=".22"/>`;
  const line = edge(() => 0);
  return html`${band}${strokes(series, index, line)}\n`;
}

/** The outline of a histogram whose equal bins run from `from` to `to`. */
export function staircase(counts: readonly number[], from: number, to: number): Pick<Series, "x" | "y"> {
  const edges = tabulate(counts.length + 1, (k) => from + ((to - from) * k) / counts.length);
  return { x: edges.flatMap((edge) => [edge, edge]), y: [0, ...counts.flatMap((count) => [count, count]), 0] };
}
