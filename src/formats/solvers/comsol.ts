/** COMSOL's exports, whose lines of "% Nodes: 60" and "% Length unit: mm" stand above an ordinary header. */
import { InputError } from "../../base/errors.js";
import { declared, type Header } from "../text/table-header.js";
import type { Dialect, SolverTable } from "./dialect.js";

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

const SECTION = /^% *(?:Grid|Coordinates)[\s,]*$/;

/** The two data formats that have no row for each node. */
export const comsolSections: Dialect = {
  recognises(lines) {
    const section = lines.findIndex((line) => SECTION.test(line));
    const isComsol = lines.slice(0, 20).some((line) => /^% *Expressions\b/.test(line));
    return isComsol && section >= 0 && !lines[section + 1]?.startsWith("%");
  },

  describe(lines, name) {
    const place = `${name}, line ${lines.findIndex((line) => SECTION.test(line)) + 1}`;
    const cure = 'Export it with the data format "Spreadsheet", evaluated on a regular grid.';
    throw new InputError(place, "COMSOL's Grid and Sectionwise formats are not read.", cure);
  },
};
