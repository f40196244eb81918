/** Points in a plane of two coordinates, with fitting units, true proportions and the walls. */
import { traitsOf } from "../../physics/motions/motions.js";
import type { About } from "../../study/about.js";
import { dimensionOf, type Plane } from "./coordinates.js";
import type { PlotFrame } from "./plot/frame.js";
import { type Grid, heatMap } from "./plot/heat-map.js";
import { linePlot } from "./plot/line-plot.js";
import { extentOf, type Interval, padded } from "./plot/scale.js";
import type { Series } from "./plot/series.js";
import { type DisplayUnit, inUnit, labelOf, unitFor } from "./units.js";
import { wallOutlines } from "./walls.js";

/** A wall is shown whole unless it is this many times larger than what is drawn within it. */
const WALL_ROOM = 12;
const DENSITY_CELLS = 360;

type Points = Pick<Series, "x" | "y">;

const boundsOf = (sets: readonly Points[]): Interval[] =>
  (["x", "y"] as const).map((key) => extentOf(sets.map((points) => points[key])) ?? [0, 0]);

const sizeOf = (bounds: readonly Interval[]): number => Math.max(...bounds.map(([low, high]) => high - low));

/** `bounds` are those of the data. The walls are in the units of the frame. */
function setting(
  about: About,
  plane: Plane,
  bounds: Interval[],
): { frame: PlotFrame; units: DisplayUnit[]; walls: Series[] } {
  const dimensions = plane.map((name) => dimensionOf(about, name));
  const equalAspect = traitsOf(about.scenario).inSpace && dimensions[0] === dimensions[1];
  const size = sizeOf(bounds) || Math.max(...bounds.flat().map(Math.abs)) || 1;
  const outlines = wallOutlines(about, plane, Math.max(...bounds.flat().map(Math.abs)) + 100 * size).map((outline) => {
    const [x, y] = [0, 1].map((k) => [...outline, outline[0]].map((point) => point[k]));
    return {
      x,
      y,
      backdrop:
        sizeOf(
          boundsOf([
            { x, y },
            { x: bounds[0], y: bounds[1] },
          ]),
        ) >
        WALL_ROOM * size,
    };
  });
  const near = outlines.filter(({ backdrop }) => !backdrop).flatMap(({ x, y }) => [x, y]);
  const units = dimensions.map((dimension, k) =>
    unitFor(about, dimension, equalAspect ? [...bounds, ...near] : [bounds[k]]),
  );
  const [x, y] = plane.map((name, k) => ({ label: labelOf(name, units[k]) }));
  const walls = outlines.map(
    (outline): Series => ({ ...outline, ...scaled(outline, units), color: "ink", weight: 1.1 }),
  );
  return { frame: { x, y, equalAspect, height: 480 }, units, walls };
}

const scaled = ({ x, y }: Points, units: readonly DisplayUnit[]): Points => ({
  x: inUnit(x, units[0]),
  y: inUnit(y, units[1]),
});

/** The series are in the scenario's units. */
export function planePlot(about: About, plane: Plane, series: readonly Series[]): string {
  const { frame, units, walls } = setting(about, plane, boundsOf(series));
  return linePlot({ ...frame, series: [...walls, ...series.map((one) => ({ ...one, ...scaled(one, units) }))] });
}

/** For more points than can be drawn one by one: how many lie in each cell of a fine grid. */
export function densityPlot(about: About, plane: Plane, points: Points, quantity: string): string {
  const bounds = boundsOf([points]);
  const { frame, units, walls } = setting(about, plane, bounds);
  const ranges = bounds.map((interval) => padded(interval));
  const [[left, right], [bottom, top]] = ranges;
  const values = new Float64Array(DENSITY_CELLS ** 2);
  const { x: across, y: up } = points;
  for (let i = 0; i < across.length; i++) {
    const column = Math.floor((DENSITY_CELLS * (across[i] - left)) / (right - left));
    const row = Math.floor((DENSITY_CELLS * (up[i] - bottom)) / (top - bottom));
    if (Number.isFinite(column + row)) values[column * DENSITY_CELLS + row]++;
  }
  const [x, y] = ranges.map(([low, high], k): Interval => [low / units[k].size, high / units[k].size]);
  const grid: Grid = { x, y, columns: DENSITY_CELLS, values };
  return heatMap({ ...frame, grid, quantity, overlay: walls });
}
