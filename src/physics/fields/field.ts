/** The sum of a scenario's fields, in its own units. */
import { InputError } from "../../base/errors.js";
import { derivative } from "../../base/expr/derivative.js";
import { type Expr, least, neg, sum, type Vector, vector } from "../../base/expr/graph.js";
import type { Point } from "../../base/polygon.js";
import type { InputFile } from "../../formats/input.js";
import { readFieldMap } from "../../formats/maps/field-map.js";
import type { Units } from "../units.js";
import { readEquilibrium } from "./equilibrium.js";
import { formulaField } from "./formula.js";
import { equilibriumField, mapField } from "./gridded.js";
import type { FieldSpec } from "./keys.js";
import type { FieldPart, Flux } from "./part.js";
import { presetField } from "./presets.js";

/** Opens a file that the scenario names under the key `place`. */
export type OpenFile = (path: string, place: string) => Promise<InputFile>;

export interface Field {
  readonly B: Vector;
  readonly E: Vector;
  readonly potential: Expr;
  /** Negative outside any of the grids, if there are grids. */
  readonly domain?: Expr;
  /** From the first field that has one. */
  readonly flux?: Flux;
  readonly limiter?: readonly Point[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

async function loadPart(spec: FieldSpec, units: Units, open: OpenFile, place: string): Promise<FieldPart> {
  if (spec.type === "formula") return formulaField(spec, units.si, place);
  if (spec.type !== "geqdsk" && spec.type !== "map") return presetField(spec, units, place);
  const file = await open(spec.file, `${place}.file`);
  if (spec.type === "geqdsk") {
    if (!units.si)
      throw new InputError(place, "A G-EQDSK file is in SI units.", 'Set units = "si" and give a species.');
    return equilibriumField(readEquilibrium(file, spec));
  }
  const ranges = Object.entries(spec.axes ?? {}).map(([name, range]) => [
    name,
    units.vector(range, name === "phi" ? "angle" : "length", `${place}.axes.${name}`, 2),
  ]);
  const axes = spec.axes && Object.fromEntries(ranges);
  return mapField(await readFieldMap(file, { ...spec, axes, lengthUnit: spec.length_unit, si: units.si, place }));
}

export async function loadField(specs: readonly FieldSpec[], units: Units, open: OpenFile): Promise<Field> {
  const parts: FieldPart[] = [];
  for (const [i, spec] of specs.entries()) parts.push(await loadPart(spec, units, open, `field[${i}]`));
  const potential = sum(parts.flatMap((part) => part.potential ?? []));
  const domains = parts.flatMap((part) => part.domain ?? []);
  const remarks = (kind: "notes" | "warnings"): string[] =>
    specs.flatMap((spec, i) => ("file" in spec ? (parts[i][kind] ?? []).map((text) => `${spec.file}: ${text}`) : []));
  return {
    B: vector((k) => sum(parts.flatMap((part) => part.B?.[k] ?? []))),
    E: vector((k) => neg(derivative(potential, k))),
    potential,
    domain: domains.length > 0 ? least(domains) : undefined,
    flux: parts.find((part) => part.flux)?.flux,
    limiter: parts.find((part) => part.limiter)?.limiter,
    notes: remarks("notes"),
    warnings: remarks("warnings"),
  };
}
