/** Curves in space, in the scenario's units. */
import type { Curve } from "../../base/curves.js";
import { tabulate } from "../../base/numbers.js";
import type { Point } from "../../base/polygon.js";
import type { Range } from "../../physics/fields/part.js";

export type Box = readonly Range[];

export interface Guide {
  readonly kind: "wall" | "field";
  readonly points: Curve;
  /** The only kind of view that it is drawn in, if it would clutter the other. */
  readonly only?: "cartesian" | "meridional";
}

export const lengthOf = ([low, high]: Range): number => high - low;

export const holds = (box: Box, point: readonly number[]): boolean =>
  box.every(([low, high], k) => point[k] >= low && point[k] <= high);

/** The pieces of the level curves of `value` over a rectangle, by marching squares. NaN leaves a cell out. */
export function contours(value: (point: Point) => number, [R, Z]: Box, levels: readonly number[]): Point[][][] {
  const cells = 64;
  const node = (i: number, j: number): Point => [
    R[0] + ((R[1] - R[0]) * i) / cells,
    Z[0] + ((Z[1] - Z[0]) * j) / cells,
  ];
  const grid = tabulate(cells + 1, (i) => tabulate(cells + 1, (j) => ({ at: node(i, j), value: value(node(i, j)) })));
  const squares = tabulate(cells * cells, (cell) => {
    const i = cell % cells;
    const j = Math.floor(cell / cells);
    return [grid[i][j], grid[i + 1][j], grid[i + 1][j + 1], grid[i][j + 1]];
  }).filter((corners) => corners.every((corner) => Number.isFinite(corner.value)));
  return levels.map((level) =>
    squares.flatMap((corners) => {
      const cuts = corners.flatMap((a, k): Point[] => {
        const b = corners[(k + 1) % 4];
        if (a.value < level === b.value < level) return [];
        const t = (level - a.value) / (b.value - a.value);
        return [[a.at[0] + t * (b.at[0] - a.at[0]), a.at[1] + t * (b.at[1] - a.at[1])]];
      });
      return tabulate(cuts.length / 2, (k) => cuts.slice(2 * k, 2 * k + 2));
    }),
  );
}
