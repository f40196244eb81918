import { html, type Markup } from "../markup.js";
import { type Area, CHARACTER, drawFrame, type PlotFrame } from "./frame.js";
import { type Axis, extentOf, type Interval, padded } from "./scale.js";
import { drawSeries, type Series } from "./series.js";

export interface LinePlot extends PlotFrame {
  readonly series: readonly Series[];
  /** What is written across the plot if it has no point to show. */
  readonly ifEmpty?: string;
}

const LEGEND_ROW = 18;

/** Entries in columns under the axes. */
function legend(series: readonly Series[], { left, top, width, height }: Area): { entries: Markup[]; rows: number } {
  const named = [...series.entries()].filter(([, { name }]) => name);
  const column = 40 + 0.95 * CHARACTER * Math.max(0, ...named.map(([, { name = "" }]) => name.length));
  const columns = Math.max(1, Math.floor((width + left - 10) / column));
  const start = Math.max(10, Math.min(left, left + width - column * Math.min(columns, named.length)));
  const entries = named.map(([index, one], k) => {
    const x = Math.round(start + column * (k % columns));
    const y = top + height + 55 + LEGEND_ROW * Math.floor(k / columns);
    const sample = {
      ...one,
      x: [x, x + 22],
      y: [y, y],
      band: undefined,
      weight: one.style === "dots" ? 6 : one.weight && Math.max(one.weight, 1.2),
    };
    const key = drawSeries(sample, index, { across: Number, down: Number }, { x: [x + 11], y: [y] });
    return html`${key}<text x="${x + 28}" y="${y + 4}">${one.name}</text>`;
  });
  return { entries, rows: Math.ceil(named.length / columns) };
}

function shownRange({ log, range }: Axis, extent: Interval | undefined): Interval {
  if (range && range[0] < range[1]) return range;
  return padded(extent ?? [log ? 0.1 : 0, 1], log);
}

/**
 * Lines and markers on linear or logarithmic axes, with a legend, as one `<svg>` element. It serves both inside a page
 * and as a file of its own, follows the viewer's light or dark scheme, and shows all names and labels as plain text.
 *
 * @example
 * linePlot({
 *   title: "Work and precision",
 *   x: { label: "time (s)", log: true },
 *   y: { label: "error", log: true },
 *   series: [{ name: "s2-sav", x: [0.1, 0.2, 0.4], y: [1e-3, 2.5e-4, 6e-5], style: "both" }],
 * });
 */
export function linePlot(plot: LinePlot): string {
  const { series, ifEmpty = "no data" } = plot;
  const data = series.filter(({ backdrop }) => !backdrop);
  const xValues = data.map(({ x }) => x);
  const yValues = data.flatMap(({ y, band = [] }) => [y, ...band]);
  const xExtent = extentOf(xValues, plot.x.log);
  const yExtent = extentOf(yValues, plot.y.log);
  return drawFrame(plot, [shownRange(plot.x, xExtent), shownRange(plot.y, yExtent)], (area) => {
    const { entries, rows } = legend(series, area);
    const notice = html`<text x="${area.width / 2}" y="${area.height / 2}" text-anchor="middle" font-size="14">${ifEmpty}</text>`;
    return {
      data: [series.map((one, index) => drawSeries(one, index, area)), !(xExtent && yExtent) && notice],
      outside: entries,
      extraHeight: rows && LEGEND_ROW * rows + 6,
    };
  });
}
