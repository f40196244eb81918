/** COMSOL's exports, whose lines of "% Nodes: 60" and "% Length unit: mm" stand above an ordinary header. */
import { declared, type Header } from "../text/table-header.js";
import type { SolverTable } from "./dialect.js";

/** What such lines say, in a table from any program. */
export function withPreamble(header: Header): SolverTable {
  const nodes = declared(header, "nodes") ?? "";
  return {
    header,
    nodes: /^\d+$/.test(nodes) ? Number(nodes) : undefined,
    lengthUnit: declared(header, "length units?"),
    marksOutside: header.preamble.some((line) => /^"?% *(?:Model|Version|Dimension|Nodes)\b/.test(line)),
  };
}
