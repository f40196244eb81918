/** The laws of `particles.position`. A new one is a file in this folder and a line in this list. */
import type * as z from "zod";
import { keysOfKinds, kindOf } from "../../kind.js";
import type { Law, Setting } from "../laws.js";
import { box } from "./box.js";
import { cylinder } from "./cylinder.js";
import { flux } from "./flux.js";
import { gaussian } from "./gaussian.js";
import { point } from "./point.js";
import { sphere } from "./sphere.js";
import { torus } from "./torus.js";

const POSITION_KINDS = [
  // In the order of the manual.
  point,
  box,
  gaussian,
  sphere,
  cylinder,
  torus,
  flux,
];

export const positionKeys = keysOfKinds(POSITION_KINDS);

export function positionLaw(spec: z.output<typeof positionKeys>, setting: Setting): Law {
  return kindOf(POSITION_KINDS, spec).build(spec, { ...setting, place: "particles.position", drawing: "length" });
}
