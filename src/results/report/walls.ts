/** The outlines of a scenario's boundaries, as they are seen in a plane. */
import { Units } from "../../physics/units.js";
import { wallDrawings } from "../../physics/walls/boundaries.js";
import type { Outline } from "../../physics/walls/drawing.js";
import type { About } from "../../study/about.js";
import type { Plane } from "./coordinates.js";

/** In the scenario's units. A wall at infinity is put at `far`. */
export function wallOutlines({ scenario, outlines }: About, plane: Plane, far: number): Outline[] {
  const drawings = wallDrawings(scenario.boundary, new Units(scenario), outlines);
  if (plane[0] === "R" && plane[1] === "Z") return drawings.flatMap((wall) => wall.meridian(far));
  const [across, up] = plane.map((name) => ["x", "y", "z"].indexOf(name));
  if (across < 0 || up < 0) return [];
  return drawings.flatMap((wall) => wall.projection(across, up, far));
}
