/** The view's grid, ticks and labels, drawn behind the particles. */
import { clamp } from "../../base/numbers.js";
import { ticks, tickText } from "../../base/ticks.js";
import { MARGIN, projection } from "../shared/camera.js";
import { paletteOf } from "../shared/palette.js";
import type { Look, ViewInfo } from "../shared/protocol.js";
import { canvasFont } from "./dom.js";

type Pen = CanvasRenderingContext2D;
type Pixel = readonly number[];

function stroke(pen: Pen, colour: string, ...points: Pixel[]): void {
  pen.strokeStyle = colour;
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.stroke();
}

/** One axis along the edge from `from` to `to`, where its values are `low` and `high`. Its text goes towards `out`. */
function drawAxis(
  pen: Pen,
  look: Look,
  [from, to]: Pixel[],
  [low, high]: number[],
  out: Pixel,
  label: string,
): number[] {
  const { muted, ink } = paletteOf(look.dark);
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  if (length < 16) return [];
  const at = (share: number, away: number): Pixel =>
    from.map((start, k) => start + share * (to[k] - start) + away * out[k]);
  const values = ticks(low, high, clamp(length / (26 + 26 * Math.abs(out[1])), 2.5, 9));
  const widest = Math.max(0, ...values.map((value) => pen.measureText(tickText(value)).width));
  const reach = (width: number): number => (Math.abs(out[0]) * width + Math.abs(out[1]) * 11) / 2;
  stroke(pen, muted, from, to);
  pen.fillStyle = muted;
  for (const value of values) {
    const share = (value - low) / (high - low);
    const [x, y] = at(share, 7 + reach(pen.measureText(tickText(value)).width));
    stroke(pen, muted, at(share, 0), at(share, 4));
    pen.fillText(tickText(value), x, y);
  }
  const [x, y] = at(0.5, 19 + 2 * reach(widest));
  const slope = Math.atan2(to[1] - from[1], to[0] - from[0]);
  pen.save();
  pen.translate(x, y);
  // A lone letter on its side reads as another.
  if (label.length > 3) pen.rotate(Math.abs(to[0] - from[0]) < 1e-6 ? -Math.PI / 2 : Math.atan(Math.tan(slope)));
  pen.fillStyle = ink;
  pen.font = canvasFont(12);
  pen.fillText(label, 0, 0);
  pen.restore();
  return values;
}

/** The frame stays within the canvas, and its ticks follow the zoom. */
function drawFlat(pen: Pen, look: Look, { axes }: ViewInfo, toPixel: (place: Pixel) => Pixel): void {
  const corners = [-1, 1].map((side) => toPixel([side * axes[0].half, side * axes[1].half, 0]));
  const [[left, bottom], [right, top]] = corners.map(([x, y]) => [
    Math.round(clamp(x, MARGIN.x, look.width - MARGIN.x)) + 0.5,
    Math.round(clamp(y, MARGIN.y, look.height - MARGIN.y)) + 0.5,
  ]);
  const { grid } = paletteOf(look.dark);
  stroke(pen, grid, [left, top], [right, top], [right, bottom]);
  for (const [k, { low, high, label }] of axes.entries()) {
    const perPixel = (high - low) / (corners[1][k] - corners[0][k]);
    const ends = [[left, bottom], k === 0 ? [right, bottom] : [left, top]];
    const range = ends.map((end) => low + (end[k] - corners[0][k]) * perPixel);
    for (const value of drawAxis(pen, look, ends, range, k === 0 ? [0, 1] : [-1, 0], label)) {
      const at = Math.round(corners[0][k] + (value - low) / perPixel) + 0.5;
      if (k === 0) stroke(pen, grid, [at, top], [at, bottom - 1]);
      else stroke(pen, grid, [left + 1, at], [right, at]);
    }
  }
}

/** The three far faces carry the grid, and edges on the outline carry the ticks. */
function drawSolid(pen: Pen, look: Look, { axes }: ViewInfo, toPixel: (place: Pixel) => Pixel, near: Pixel): void {
  const { grid } = paletteOf(look.dark);
  const far = axes.map(({ half }, k) => (near[k] > 0 ? -half : half));
  const centre = toPixel([0, 0, 0]);
  for (const [k, { low, high, half, label }] of axes.entries()) {
    // A point at `along` on this axis, on the far faces but for that of the axis `flipped`.
    const point = (along: number, flipped = k): Pixel => {
      const place = [...far];
      place[flipped] = -far[flipped];
      place[k] = along;
      return toPixel(place);
    };
    const others = [0, 1, 2].filter((j) => j !== k);
    const rule = (along: number): void =>
      stroke(pen, grid, point(along, others[0]), point(along), point(along, others[1]));
    for (const end of [-half, half]) rule(end);
    // The upright axis is labelled on its left edge, and the others on their lower one.
    const [first, second] = others.map((j) => point(0, j));
    const firstIsBetter = k === 2 ? first[0] < second[0] : first[1] > second[1];
    const edge = firstIsBetter ? others[0] : others[1];
    const from = point(-half, edge);
    const to = point(half, edge);
    const normal = [from[1] - to[1], to[0] - from[0]];
    const outwards = Math.sign(normal[0] * (from[0] - centre[0]) + normal[1] * (from[1] - centre[1])) || 1;
    const out = normal.map((component) => (outwards * component) / Math.hypot(...normal));
    pen.globalCompositeOperation = "source-over";
    const values = drawAxis(pen, look, [from, to], [low, high], out, label);
    pen.globalCompositeOperation = "destination-over";
    for (const value of values) rule(half * ((2 * (value - low)) / (high - low) - 1));
  }
}

export function drawAxes(canvas: HTMLCanvasElement, look: Look, view: ViewInfo): void {
  const { width, height, ratio } = look;
  Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(height * ratio) });
  // On the CPU, so that drawing here never waits for the GPU's queue.
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  if (!pen) return;
  pen.scale(ratio, ratio);
  Object.assign(pen, { font: canvasFont(11), textAlign: "center", textBaseline: "middle" });
  const [across, up, near] = projection(
    look.camera,
    view.axes.map(({ half }) => half),
    width,
    height,
  );
  const along = (row: Pixel, [x, y, z]: Pixel): number => row[0] * x + row[1] * y + row[2] * z + row[3];
  const toPixel = (place: Pixel): Pixel => [width / 2 + along(across, place), height / 2 - along(up, place)];
  if (view.axes.length === 2) drawFlat(pen, look, view, toPixel);
  else drawSolid(pen, look, view, toPixel, near);
}
