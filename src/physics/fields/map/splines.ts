/** The splines of one map, which share their grid coordinates. */
import type { Expr } from "../../../base/expr/graph.js";
import { fitSpline, type Knots, type Spline, sampleSpline } from "../../../base/spline.js";
import { knotsOf } from "../../../base/uneven-spline.js";
import { product } from "../../../formats/arrays.js";
import { nodeAt, stepsOf } from "../../../formats/maps/axes.js";
import type { MapAxis } from "../../../formats/maps/field-map.js";
import { onGrid } from "../grid.js";

/** The node at which the grid coordinate is 0. On an uneven axis it starts the finest cell, which float32 then resolves. */
function originOf(axis: MapAxis): number {
  if (!axis.uneven) return 0;
  const steps = stepsOf(axis);
  return steps.reduce((finest, step, i) => (step < steps[finest] ? i : finest), 0);
}

export class SplineGrid {
  private readonly origins: readonly number[];
  private readonly knots: Knots;
  private readonly fitted = new Map<Float64Array | undefined, Spline>();

  constructor(private readonly axes: readonly MapAxis[]) {
    this.origins = axes.map(originOf);
    this.knots = axes.map(({ uneven, periodic, nodes }, k) => {
      const fromOrigin = uneven?.map((u) => u - uneven[this.origins[k]]);
      return fromOrigin && knotsOf(fromOrigin, periodic ? nodes : undefined);
    });
  }

  /** The grid coordinates of a point, from its x, y, z or R, phi, Z. */
  at(coordinates: readonly Expr[]): Expr[] {
    return this.axes.map((axis, k) => onGrid(coordinates[k], { ...axis, min: nodeAt(axis, this.origins[k]) }));
  }

  /** A quantity that the map lacks is zero. */
  fit(values: Float64Array | undefined): Spline {
    const nodes = this.axes.map((axis) => axis.nodes);
    const periodic = this.axes.map((axis) => axis.periodic);
    const spline =
      this.fitted.get(values) ?? fitSpline(values ?? new Float64Array(product(nodes)), nodes, periodic, this.knots);
    this.fitted.set(values, spline);
    return spline;
  }

  /** The spline of some values at a point's x, y, z or R, phi, Z. */
  valueAt(values: Float64Array, coordinates: readonly number[]): number {
    const io = new Float64Array(4);
    for (const [k, axis] of this.axes.entries()) io[k] = (coordinates[k] - nodeAt(axis, this.origins[k])) / axis.step;
    sampleSpline(this.fit(values), io);
    return io[0];
  }
}
