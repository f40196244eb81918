/** A map that reads well can still be wrong as physics. */
import type { FieldMap } from "../../../formats/maps/field-map.js";
import { divergenceWarnings } from "./divergence.js";
import { Nodes } from "./nodes.js";
import { magneticOvershootWarnings, potentialOvershootWarnings } from "./overshoot.js";

export function mapWarnings(map: FieldMap, si: boolean): string[] {
  const nodes = new Nodes(map, si);
  const warnings: string[] = [];
  if (map.B) {
    const names = map.grid === "cartesian" ? ["Bx", "By", "Bz"] : ["BR", "Bphi", "BZ"];
    const given = map.B.flatMap((values, k) => (values ? { name: names[k], values } : []));
    const components = map.B.map((values) => values ?? new Float64Array(given[0].values.length));
    warnings.push(...divergenceWarnings(nodes, components), ...magneticOvershootWarnings(nodes, given));
  }
  if (map.potential) warnings.push(...potentialOvershootWarnings(nodes, map.potential));
  return warnings;
}
