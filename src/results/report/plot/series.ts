/** One series of a plot, as SVG paths. */
import { tabulate } from "../../../base/numbers.js";
import { html, type Markup } from "../markup.js";
import type { Area } from "./frame.js";
import { Path } from "./path.js";

export type Band = readonly [low: ArrayLike<number>, high: ArrayLike<number>];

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
  /** What lies between these two curves is shaded. */
  readonly band?: Band;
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

/** A line of no length, which a round cap makes visible. */
const DOT = "h0";

/** A line of more points than this is thinned. */
export const MOST_LINE_POINTS = 4000;

/** The ends of a line and the extremes of each of its stretches, so that no spike is lost. */
function thinned(series: Series): Series {
  const { x, y, band } = series;
  const stretch = Math.ceil((4 * y.length) / MOST_LINE_POINTS);
  const kept = new Set([0]);
  for (let from = 0; from < y.length; from += stretch) {
    let low = from;
    let high = from;
    for (let i = from; i < Math.min(from + stretch, y.length); i++) {
      if (y[i] < y[low] || Number.isNaN(y[low])) low = i;
      if (y[i] > y[high] || Number.isNaN(y[high])) high = i;
    }
    kept.add(Math.min(low, high)).add(Math.max(low, high));
  }
  kept.add(y.length - 1);
  const pick = (values: ArrayLike<number>): number[] => Array.from(kept, (i) => values[i]);
  return { ...series, x: pick(x), y: pick(y), band: band && [pick(band[0]), pick(band[1])] };
}

type Projection = Pick<Area, "across" | "down">;

/** A line through the points, in which one between two gaps shows as a dot. With a `shape`, that at each point. */
function pathOf({ x, y }: Pick<Series, "x" | "y">, area: Projection, shape?: string): Markup {
  const path = new Path();
  let joined = false;
  for (let i = 0; i < y.length; i++) {
    const across = area.across(x[i]);
    const down = area.down(y[i]);
    const shown = Number.isFinite(across + down);
    if (shown) path.to(joined ? "L" : "M", across, down);
    if (shown && !joined) path.add(shape ?? DOT);
    joined = shown && !shape;
  }
  return path.markup();
}

function bandOutline({ x, y }: Series, [low, high]: Band, area: Projection): Markup {
  const known = tabulate(y.length, (i) => i).filter((i) => Number.isFinite(y[i] + low[i] + high[i]));
  const back = known.toReversed();
  const edge = [...known.map((i) => high[i]), ...back.map((i) => low[i])];
  return pathOf({ x: [...known, ...back].map((i) => x[i]), y: edge }, area);
}

/** `index` is the series' place in its plot. Its markers or dots are at `points`, by default its own. */
export function drawSeries(
  given: Series,
  index: number,
  area: Projection,
  points: Pick<Series, "x" | "y"> = given,
): Markup {
  const { style = "line", color = index, weight = style === "dots" ? 2.5 : 1.6 } = given;
  const series = style === "line" && given.y.length > MOST_LINE_POINTS ? thinned(given) : given;
  const paint = color === "ink" ? "currentColor" : COLORS[color % COLORS.length];
  const marker = MARKERS[color === "ink" ? 0 : color % MARKERS.length];
  const dashes = series.dashed && html` stroke-dasharray="6 5"`;
  const layers: Markup[] = [];
  if (series.band)
    layers.push(html`<path d="${bandOutline(series, series.band, area)}" fill="${paint}" fill-opacity=".22"/>`);
  if (style !== "markers") {
    const path = style === "dots" ? pathOf(points, area, DOT) : pathOf(series, area);
    layers.push(
      html`<path d="${path}" fill="none" stroke="${paint}" stroke-width="${weight}" stroke-linecap="round" stroke-linejoin="round"${dashes}/>`,
    );
  }
  if (style === "markers" || style === "both")
    layers.push(html`<path d="${pathOf(points, area, marker)}" fill="${paint}"/>`);
  return html`${layers}\n`;
}

/** The outline of a histogram whose equal bins run from `from` to `to`. */
export function staircase(counts: readonly number[], from: number, to: number): Pick<Series, "x" | "y"> {
  const edges = tabulate(counts.length + 1, (k) => from + ((to - from) * k) / counts.length);
  return { x: edges.flatMap((edge) => [edge, edge]), y: [0, ...counts.flatMap((count) => [count, count]), 0] };
}
