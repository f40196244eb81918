/** What all plots share: the SVG document, its title, and two labelled axes round the data. */
import { type Content, html, Markup } from "../markup.js";
import { type Axis, type Interval, Scale, type Tick } from "./scale.js";

export interface PlotFrame {
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  /** In pixels; 560 by 360 by default. A legend adds to the height. */
  readonly width?: number;
  readonly height?: number;
  /** Widens one range until a unit is as long on both axes, which must be linear. */
  readonly equalAspect?: boolean;
}

/** The area inside the axes, in pixels. */
export interface Area {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** From its top left corner. */
  across(x: number): number;
  down(y: number): number;
}

export interface Layers {
  /** It is clipped to the area, and starts from its corner. */
  readonly data: Content;
  /** In the coordinates of the whole plot. */
  readonly outside?: Content;
  readonly extraHeight?: number;
}

/** The usual width of a character. Nothing here can measure text. */
export const CHARACTER = 7;

// The light colours are attributes, for viewers that know no CSS.
const DARK = new Markup(
  "@media screen and (prefers-color-scheme:dark){.plot{color:#dde2e8}.plot>.paper{fill:#14171c}}",
);

export const pixel = (value: number): number => Math.round(10 * value) / 10;

const labelWidth = (ticks: readonly Tick[]): number =>
  CHARACTER * Math.max(1, ...ticks.map(({ text, power = "" }) => text.length + 0.8 * power.length));

export function tickLabel({ text, power }: Tick, x: number, y: number, anchor: "start" | "middle" | "end"): Markup {
  const raised = power !== undefined && html`<tspan dy="-5" font-size="9.5">${power}</tspan>`;
  return html`<text x="${pixel(x)}" y="${pixel(y)}" text-anchor="${anchor}">${text}${raised}</text>`;
}

export function uprightLabel(text: string, x: number, { top, height }: Area): Markup {
  return html`<text transform="translate(${x} ${top + height / 2}) rotate(-90)" text-anchor="middle" font-size="13">${text}</text>`;
}

function widened([low, high]: Interval, span: number): Interval {
  return [(low + high - span) / 2, (low + high + span) / 2];
}

/** The ranges are those to be shown at least. `margin` is kept free on the right. */
export function drawFrame(
  frame: PlotFrame,
  ranges: readonly [x: Interval, y: Interval],
  draw: (area: Area) => Layers,
  margin = 20,
): string {
  const { title, width: fullWidth = 560, height: fullHeight = 360 } = frame;
  const top = title ? 28 : 12;
  const height = fullHeight - top - 44;
  const scalesFor = (across: number): Scale[] => {
    const [x, y] = ranges;
    const unit = Math.max((x[1] - x[0]) / across, (y[1] - y[0]) / height);
    const shown = frame.equalAspect ? [widened(x, unit * across), widened(y, unit * height)] : ranges;
    return [new Scale(shown[0], frame.x.log), new Scale(shown[1], frame.y.log)];
  };
  const rows = Math.max(height / 34, 2);
  const left = Math.max(62, Math.ceil(30 + labelWidth(scalesFor(fullWidth - 62 - margin)[1].ticks(rows))));
  const width = fullWidth - left - margin;
  const [x, y] = scalesFor(width);
  const yTicks = y.ticks(rows);
  const xTicks = x.ticks(Math.max(width / Math.max(labelWidth(x.ticks(width / 50)) + 14, 48), 2));
  const area: Area = {
    left,
    top,
    width,
    height,
    across: (value) => width * x.place(value),
    down: (value) => height * (1 - y.place(value)),
  };
  const { data, outside, extraHeight = 0 } = draw(area);
  const grid = [
    ...xTicks.map(({ at }) => `M${pixel(left + at * width)} ${top}v${height + 4}`),
    ...yTicks.map(({ at }) => `M${left - 4} ${pixel(top + (1 - at) * height)}h${width + 4}`),
  ];
  const box = html`x="${left}" y="${top}" width="${width}" height="${height}"`;
  const total = fullHeight + extraHeight;
  const description = `${title ? `${title}: ` : ""}${frame.y.label} against ${frame.x.label}`;
  return html`<svg xmlns="http://www.w3.org/2000/svg" class="plot" width="${fullWidth}" height="${total}" viewBox="0 0 ${fullWidth} ${total}" role="img" aria-label="${description}" color="#1c2128" fill="currentColor" font-family="system-ui, sans-serif" font-size="12">
<style>${DARK}</style><rect class="paper" width="100%" height="100%" fill="#fff"/>
${title && html`<text x="${left + width / 2}" y="18" text-anchor="middle" font-size="13.5" font-weight="600">${title}</text>`}
<path d="${grid}" stroke="currentColor" stroke-opacity=".13" fill="none"/>
<svg ${box}>${data}</svg>
<rect ${box} fill="none" stroke="currentColor" stroke-opacity=".55"/>
${xTicks.map((tick) => tickLabel(tick, left + tick.at * width, top + height + 19, "middle"))}
${yTicks.map((tick) => tickLabel(tick, left - 7, top + (1 - tick.at) * height + 4, "end"))}
<text x="${left + width / 2}" y="${fullHeight - 7}" text-anchor="middle" font-size="13">${frame.x.label}</text>${uprightLabel(frame.y.label, 14, area)}
${outside}</svg>
`.text;
}
