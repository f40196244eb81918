/** Boundaries as clearances: expressions of the position that are negative where a particle is lost. */
import { InputError } from "../../base/errors.js";
import { constant, type Expr, least, lookup, neg, norm, ONE, POSITION, scale, sub } from "../../base/expr/graph.js";
import { define } from "../../base/expr/parse.js";
import { gridPolygon, type Point } from "../../base/polygon.js";
import type { Field } from "../fields/field.js";
import { localFrame } from "../fields/part.js";
import type { Units } from "../units.js";
import type { BoundarySpec } from "./keys.js";

/** A pair of box faces that sends particles back in. A reflecting one may be at infinity. */
export interface Fold {
  readonly axis: number;
  readonly low: number;
  readonly high: number;
  readonly action: "reflect" | "periodic";
}

export interface Wall {
  readonly name: string;
  /** Tested after every step. A box with no absorbing face has none. */
  readonly clearance?: Expr;
  /** Tested at the start. It includes the reflecting faces. */
  readonly enclosure: Expr;
  /** The wall in the (R, Z) plane, if it is a polygon there. */
  readonly outline?: readonly Point[];
}

const MAP_EDGE = "edge of the field map";

function polygonWall(points: readonly Point[], place: string): Expr {
  const [R0, Z0] = points[0];
  const flat = points.slice(1).every(([R, Z], i) => (R - R0) * (points[i][1] - Z0) === (Z - Z0) * (points[i][0] - R0));
  if (flat || points.some(([R]) => R < 0)) {
    throw new InputError(place, "The polygon has no area, or a negative R.", "Give its corners as [R, Z], in order.");
  }
  const polygon = gridPolygon(points);
  const at = [norm(POSITION.slice(0, 2)), POSITION[2]].map((value, k) =>
    scale(1 / polygon.cellSize, sub(value, constant(polygon.origin[k]))),
  );
  return scale(polygon.cellSize, lookup({ kind: "polygon", polygon }, 0, at));
}

function boxWall(spec: BoundarySpec & { type: "box" }, units: Units, place: string, folds: Fold[]): Omit<Wall, "name"> {
  const faces: Record<string, Expr[]> = { absorb: [], reflect: [], periodic: [] };
  POSITION.forEach((x, axis) => {
    const [low, high] = (["min", "max"] as const).map((key) =>
      units.bound(spec[key][axis], "length", `${place}.${key}[${axis}]`),
    );
    const action = typeof spec.action === "string" ? spec.action : spec.action[axis];
    if (!(low < high))
      throw new InputError(`${place}.max[${axis}]`, "It is not above min.", "Give the lower corner as min.");
    if (low > -Infinity) faces[action].push(sub(x, constant(low)));
    if (high < Infinity) faces[action].push(sub(constant(high), x));
    if (action === "absorb" || (low === -Infinity && high === Infinity)) return;
    const fault = (problem: string, cure: string): InputError => new InputError(`${place}.action`, problem, cure);
    if (action === "periodic" && high - low === Infinity)
      throw fault("A period cannot be infinite.", "Give both faces.");
    if (spec.keep === "outside") throw fault("A box can only absorb from outside.", 'Set action = "absorb".');
    if (folds.some((fold) => fold.axis === axis))
      throw fault(`Two boxes turn particles back along ${"xyz"[axis]}.`, "Keep one.");
    folds.push({ axis, low, high, action });
  });
  const enclosing = [...faces.absorb, ...faces.reflect];
  return {
    clearance: faces.absorb.length > 0 ? least(faces.absorb) : undefined,
    enclosure: enclosing.length > 0 ? least(enclosing) : ONE,
  };
}

function curvedWall(
  spec: Exclude<BoundarySpec, { type: "box" }>,
  units: Units,
  field: Field,
  place: string,
): Omit<Wall, "name"> {
  if (spec.type === "sphere" || spec.type === "cylinder") {
    const { at } = localFrame(spec, units, place);
    const a = units.positive(spec.radius, "length", `${place}.radius`);
    const { side } = define(
      { ...at, a },
      { side: `(a^2 - x^2 - y^2${spec.type === "sphere" ? " - z^2" : ""}) / (2 * a)` },
    );
    if (spec.type === "sphere" || spec.length === undefined) return { clearance: side, enclosure: side };
    const length = units.positive(spec.length, "length", `${place}.length`);
    const { capped } = define({ ...at, side, length }, { capped: "min(side, length / 2 - abs(z))" });
    return { clearance: capped, enclosure: capped };
  }
  const outline =
    spec.type === "limiter"
      ? field.limiter
      : spec.points.map((point, i) => units.vector(point, "length", `${place}.points[${i}]`, 2) as [number, number]);
  if (!outline) {
    const cure = 'Add a field of type "geqdsk" whose file has one, or give the wall as type = "polygon".';
    throw new InputError(place, "No field of this scenario has a limiter.", cure);
  }
  const clearance = polygonWall(outline, place);
  return { clearance, enclosure: clearance, outline };
}

export function buildBoundaries(
  specs: readonly BoundarySpec[],
  units: Units,
  field: Field,
): { walls: Wall[]; folds: Fold[] } {
  const folds: Fold[] = [];
  const walls = specs.map((spec, i): Wall => {
    const place = `boundary[${i}]`;
    const wall = spec.type === "box" ? boxWall(spec, units, place, folds) : curvedWall(spec, units, field, place);
    const repeated = specs.filter((other) => (other.name ?? other.type) === (spec.name ?? spec.type)).length > 1;
    const name = `${spec.name ?? spec.type}${repeated ? ` ${i}` : ""}`;
    if (spec.keep === "inside") return { ...wall, name };
    return { ...wall, name, clearance: neg(wall.enclosure), enclosure: neg(wall.enclosure) };
  });
  if (field.domain) walls.push({ name: MAP_EDGE, clearance: field.domain, enclosure: field.domain });
  return { walls, folds };
}
