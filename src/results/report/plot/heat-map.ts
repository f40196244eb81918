import { scaleLinear } from "d3-scale";
import { encode } from "fast-png";
import { clamp, tabulate } from "../../../base/numbers.js";
import { html, type Markup } from "../markup.js";
import { type Area, drawFrame, type PlotFrame, pixel, tickLabel, uprightLabel } from "./frame.js";
import { extentOf, type Interval, Scale } from "./scale.js";
import { drawSeries, type Series } from "./series.js";

/** Values in equal cells, which together cover `x` by `y`. */
export interface Grid {
  readonly x: Interval;
  readonly y: Interval;
  readonly columns: number;
  /** Column by column from low x, and within a column from low y. */
  readonly values: Float64Array;
}

export interface HeatMap extends PlotFrame {
  readonly grid: Grid;
  /** The label of the colour bar. */
  readonly quantity: string;
  readonly overlay?: readonly Series[];
}

/** From violet through teal to yellow, ever lighter. Neither end is lost on white or on black. */
const STOPS = [
  [78, 42, 132],
  [52, 98, 168],
  [30, 152, 150],
  [104, 196, 92],
  [246, 216, 48],
];
const SHADES = 63;

const colorOfShade = scaleLinear(
  tabulate(STOPS.length, (k) => 1 + ((SHADES - 1) * k) / (STOPS.length - 1)),
  STOPS,
);

/** Red, green, blue and opacity. Shade 0 is clear. */
const PALETTE = [[0, 0, 0, 0], ...tabulate(SHADES, (k) => [...colorOfShade(k + 1).map(Math.round), 255])];

/** `shades` runs row by row from the top. */
function pngUrl(shades: Uint8Array, width: number): string {
  const file = encode({ width, height: shades.length / width, data: shades, channels: 1, palette: PALETTE });
  return `data:image/png;base64,${btoa(Array.from(file, (byte) => String.fromCharCode(byte)).join(""))}`;
}

const BAR_MARGIN = 96;

function image(pixels: Uint8Array, columns: number, [x, y, width, height]: readonly number[]): Markup {
  // Sharp cells are right when they are enlarged, and give moiré when they are about a pixel.
  const sharp = width > 2 * columns && html` style="image-rendering:pixelated"`;
  return html`<image x="${pixel(x)}" y="${pixel(y)}" width="${pixel(width)}" height="${pixel(height)}" preserveAspectRatio="none"${sharp} href="${pngUrl(pixels, columns)}"/>`;
}

function colorBar(scale: Scale, quantity: string, area: Area): Markup {
  const { top, height } = area;
  const x = area.left + area.width + 12;
  const shades = new Uint8Array(SHADES).map((_, k) => SHADES - k);
  const labels = scale.ticks(6).map((tick) => tickLabel(tick, x + 16, top + (1 - tick.at) * height + 4, "start"));
  return html`${image(shades, 1, [x, top, 12, height])}${labels}${uprightLabel(quantity, x + BAR_MARGIN - 18, area)}`;
}

/**
 * A grid as an image with a colour bar, as one `<svg>` element. Cells that are not positive stay clear, and the colours
 * are logarithmic if a few cells would otherwise hide the rest.
 */
export function heatMap(plot: HeatMap): string {
  const { grid, overlay = [] } = plot;
  const { columns, values } = grid;
  const rows = values.length / columns;
  const [least, most] = extentOf([values], true) ?? [1, 1];
  let filled = 0;
  let faint = 0;
  for (let i = 0; i < values.length; i++) {
    if (values[i] > 0) filled++;
    if (values[i] > 0 && values[i] < most / 12) faint++;
  }
  const log = faint > 0.75 * filled;
  const scale = new Scale([log ? Math.max(least, 1e-8 * most) : 0, most], log);
  const pixels = new Uint8Array(values.length);
  for (let i = 0; i < values.length; i++) {
    if (!(values[i] > 0)) continue;
    const at = (rows - 1 - (i % rows)) * columns + Math.floor(i / rows);
    pixels[at] = clamp(Math.ceil(SHADES * scale.place(values[i])), 1, SHADES);
  }
  return drawFrame(
    plot,
    [plot.x.range ?? grid.x, plot.y.range ?? grid.y],
    (area) => {
      const left = area.across(grid.x[0]);
      const top = area.down(grid.y[1]);
      const cells = image(pixels, columns, [left, top, area.across(grid.x[1]) - left, area.down(grid.y[0]) - top]);
      return {
        data: [cells, overlay.map((series, index) => drawSeries(series, index, area))],
        outside: colorBar(scale, plot.quantity, area),
      };
    },
    BAR_MARGIN,
  );
}
