/** The kinds of `[[field]]`. A new one is a file in this folder and a line in this list. */
import type * as z from "zod";
import { keysOfKinds, kindOf } from "../kind.js";
import { dipole } from "./dipole.js";
import { formulaField } from "./formula.js";
import { geqdsk } from "./geqdsk/geqdsk.js";
import { harris } from "./harris.js";
import { loop } from "./loop.js";
import { map } from "./map/map.js";
import { mirror } from "./mirror.js";
import type { FieldKind, Looks } from "./part.js";
import { penning } from "./penning.js";
import { tokamak } from "./tokamak.js";
import { uniform } from "./uniform.js";

export const FIELD_KINDS = [
  // In the order of the manual.
  formulaField,
  uniform,
  mirror,
  loop,
  dipole,
  harris,
  penning,
  tokamak,
  geqdsk,
  map,
];

export const fieldKeys = keysOfKinds(FIELD_KINDS);

export type FieldSpec = z.output<typeof fieldKeys>;

export const kindOfField = (spec: FieldSpec): FieldKind => kindOf(FIELD_KINDS, spec);

export const looksOf = (spec: FieldSpec): Looks => kindOfField(spec).looks?.(spec) ?? {};
