/** The outlines of a scenario's boundaries, as they are seen in a plane. */
import { tabulate } from "../../base/numbers.js";
import type { Point } from "../../base/polygon.js";
import type { Quantity } from "../../physics/keys.js";
import { Units } from "../../physics/units.js";
import type { BoundarySpec } from "../../physics/walls/keys.js";
import type { About } from "../../study/about.js";
import type { Plane } from "./coordinates.js";
import { extentOf } from "./plot/scale.js";

/** A closed curve, in the scenario's units. */
export type Outline = readonly Point[];

const circle = (x: number, y: number, radius: number): Outline =>
  tabulate(120, (k) => [x + radius * Math.cos((k * Math.PI) / 60), y + radius * Math.sin((k * Math.PI) / 60)]);

function rectangle(left: number, bottom: number, right: number, top: number): Outline {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

/** Nothing for a wall that has no simple outline in this plane, such as a tilted cylinder. */
function outlineOf(wall: BoundarySpec, plane: Plane, units: Units, far: number): Outline | undefined {
  const length = (value: Quantity): number => Math.max(-far, Math.min(units.bound(value, "length", "boundary"), far));
  const poloidal = plane[0] === "R";
  const [i, j] = poloidal ? [0, 2] : plane.map((name) => ["x", "y", "z"].indexOf(name));
  if (wall.type === "box") {
    return poloidal
      ? undefined
      : rectangle(length(wall.min[i]), length(wall.min[j]), length(wall.max[i]), length(wall.max[j]));
  }
  if (wall.type !== "sphere" && wall.type !== "cylinder") return undefined;
  const [center, radius] = [wall.center.map(length), length(wall.radius)];
  if (poloidal && (center[0] !== 0 || center[1] !== 0)) return undefined;
  if (wall.type === "sphere") return circle(center[i], center[j], radius);
  const along = wall.axis.findIndex((entry) => entry !== 0);
  if (wall.axis.findLastIndex((entry) => entry !== 0) !== along || (poloidal && along !== 2)) return undefined;
  if (along !== i && along !== j) return circle(center[i], center[j], radius);
  const [a, b] = [i, j].map((axis) => (axis === along ? length(wall.length ?? "inf") / 2 : radius));
  return rectangle(center[i] - a, center[j] - b, center[i] + a, center[j] + b);
}

/** A wall at infinity is put at `far`. From above, a polygon in (R, Z) is its innermost and outermost circles. */
export function wallOutlines(about: About, plane: Plane, far: number): Outline[] {
  const view = plane.join("");
  if (!["RZ", "xy", "xz", "yz"].includes(view)) return [];
  const units = new Units(about.scenario);
  const simple = about.scenario.boundary
    .map((wall) => outlineOf(wall, plane, units, far))
    .filter((outline) => outline !== undefined);
  if (view === "RZ")
    return [...about.outlines, ...simple.map((curve) => curve.map(([R, Z]): Point => [Math.max(R, 0), Z]))];
  const radii = view === "xy" ? about.outlines.flatMap((outline) => extentOf([outline.map(([R]) => R)]) ?? []) : [];
  return [...radii.map((radius) => circle(0, 0, radius)), ...simple];
}
