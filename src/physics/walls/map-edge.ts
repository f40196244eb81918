/** The edge of a field's grid, which absorbs like a wall. */
import { least, neg } from "../../base/expr/graph.js";
import { frameAlong } from "../../base/frame.js";
import type { GridBounds, Range } from "../fields/part.js";
import { type Barrier, heightAbove, joined, type Measure, meetingPolyhedron } from "./barrier.js";
import { behind, facesAcross } from "./box.js";
import { cylinderSurface } from "./cylinder.js";

const ORIGIN = [0, 0, 0];

/** The outer cylinder, and the hole round the axis if there is one. */
function radialEdges([inner, outer]: Range): Barrier[] {
  const frame = frameAlong([0, 0, 1], "");
  const endless = { center: ORIGIN, frame, length: Infinity };
  const rim = cylinderSurface({ ...endless, radius: outer }).vessel;
  return inner > 0 ? [rim, cylinderSurface({ ...endless, radius: inner }).obstacle] : [rim];
}

/** Of a sector and the wedge that it leaves out, the narrower one is convex. */
function toroidalEdges([first, last]: Range): Barrier[] {
  if (last - first >= 2 * Math.PI) return [];
  const facing = (phi: number, sense: number): Measure =>
    heightAbove(ORIGIN, [-sense * Math.sin(phi), sense * Math.cos(phi), 0]);
  if (last - first <= Math.PI) return [behind([facing(first, 1), facing(last, -1)])];
  const wedge = [facing(first, -1), facing(last, 1)];
  return [{ distance: neg(least(wedge.map(({ value }) => value))), passage: meetingPolyhedron(wedge) }];
}

export function mapEdge({ cylindrical, ranges }: GridBounds): Barrier {
  if (!cylindrical) return behind(ranges.flatMap((range, axis) => facesAcross(axis, range)));
  const [R, phi, Z] = ranges;
  return joined([...radialEdges(R), ...toroidalEdges(phi), behind(facesAcross(2, Z))]);
}
