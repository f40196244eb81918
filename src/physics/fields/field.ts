/** The sum of a scenario's fields, in its own units. */
import { derivative } from "../../base/expr/derivative.js";
import { type Expr, least, neg, sum, type Vector, vector } from "../../base/expr/graph.js";
import type { Point } from "../../base/polygon.js";
import type { Units } from "../units.js";
import { type FieldSpec, kindOfField } from "./kinds.js";
import type { FieldPart, Flux, GridBounds, OpenFile } from "./part.js";

export type { OpenFile };

export interface Field {
  readonly B: Vector;
  readonly E: Vector;
  readonly potential: Expr;
  /** Negative outside any of the grids, if there are grids. */
  readonly domain?: Expr;
  readonly bounds: readonly GridBounds[];
  /** From the first field that has one. */
  readonly flux?: Flux;
  readonly limiter?: readonly Point[];
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export async function loadField(specs: readonly FieldSpec[], units: Units, open: OpenFile): Promise<Field> {
  const parts: FieldPart[] = [];
  for (const [i, spec] of specs.entries()) {
    parts.push(await kindOfField(spec).build(spec, { units, open, place: `field[${i}]` }));
  }
  const potential = sum(parts.flatMap((part) => part.potential ?? []));
  const domains = parts.flatMap((part) => part.domain ?? []);
  return {
    B: vector((k) => sum(parts.flatMap((part) => part.B?.[k] ?? []))),
    E: vector((k) => neg(derivative(potential, k))),
    potential,
    domain: domains.length > 0 ? least(domains) : undefined,
    bounds: parts.flatMap((part) => part.bounds ?? []),
    flux: parts.find((part) => part.flux)?.flux,
    limiter: parts.find((part) => part.limiter)?.limiter,
    notes: parts.flatMap((part) => part.notes ?? []),
    warnings: parts.flatMap((part) => part.warnings ?? []),
  };
}
