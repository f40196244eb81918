/** A map that reads well can still be wrong as physics. */
import type { FieldMap } from "../../../formats/maps/field-map.js";
import { abruptStepWarnings, fineStepNotes } from "./abrupt.js";
import { divergenceWarnings } from "./divergence.js";
import { Nodes } from "./nodes.js";
import {
  largestComponent,
  magneticOvershootWarnings,
  potentialOvershootWarnings,
  type Quantity,
  spanOf,
} from "./overshoot.js";
import type { SplineGrid } from "./splines.js";

function componentsOf({ grid, B }: FieldMap): Quantity[] {
  const names = grid === "cartesian" ? ["Bx", "By", "Bz"] : ["BR", "Bphi", "BZ"];
  return B?.flatMap((values, k) => (values ? { name: names[k], values } : [])) ?? [];
}

export function mapWarnings(map: FieldMap, si: boolean): string[] {
  const nodes = new Nodes(map, si);
  const warnings: string[] = [];
  if (map.B) {
    const given = componentsOf(map);
    const components = map.B.map((values) => values ?? new Float64Array(given[0].values.length));
    warnings.push(...divergenceWarnings(nodes, components), ...magneticOvershootWarnings(nodes, given));
  }
  if (map.potential) warnings.push(...potentialOvershootWarnings(nodes, map.potential));
  return warnings;
}

/** What uneven steps cost the map's own splines. */
export function unevenRemarks(
  map: FieldMap,
  splines: SplineGrid,
  si: boolean,
): { notes: string[]; warnings: string[] } {
  const notes: string[] = [];
  const warnings: string[] = [];
  if (!map.axes.some(({ uneven }) => uneven)) return { notes, warnings };
  const nodes = new Nodes(map, si);
  const B = componentsOf(map);
  if (map.B) warnings.push(...abruptStepWarnings(nodes, splines, B, largestComponent(B), "T"));
  const range = map.potential ? spanOf(map.potential) : 0;
  if (map.potential && range > 0) {
    warnings.push(
      ...abruptStepWarnings(nodes, splines, [{ name: "the potential", values: map.potential }], range, "V"),
    );
    notes.push(...fineStepNotes(nodes, range));
  }
  return { notes, warnings };
}
