/** Tells which field solver wrote a text file, and so what its columns are. */
import type { InputFile } from "../input.js";
import { mapRoles } from "../maps/layout.js";
import type { FieldMapOptions } from "../maps/types.js";
import { findHeader } from "../text/table-header.js";
import { LineReader } from "../text/text.js";
import { ansys } from "./ansys.js";
import { withPreamble } from "./comsol.js";
import { comsolGrid } from "./comsol-grid.js";
import { withCstNames } from "./cst.js";
import type { Dialect, SolverTable } from "./dialect.js";
import { opera } from "./opera.js";
import { sf7, t7 } from "./superfish.js";

/** Those whose columns no single line names. */
const DIALECTS: readonly Dialect[] = [ansys, opera, sf7, t7, comsolGrid];

const HEAD_LINES = 2000;
const HEAD_LINE_LENGTH = 1000;

function firstLines(file: InputFile): string[] {
  const reader = new LineReader(file);
  const lines: string[] = [];
  for (let length = 0; lines.length < HEAD_LINES && length < HEAD_LINES * HEAD_LINE_LENGTH; ) {
    const line = reader.next();
    if (line === undefined) break;
    length += line.length;
    lines.push(line.slice(0, HEAD_LINE_LENGTH).replace(/\s/g, " "));
  }
  return lines;
}

/** Whether a text file is a solver's export that has no ordinary header. */
export function isSolverTable(file: InputFile): boolean {
  const lines = firstLines(file);
  return DIALECTS.some((dialect) => dialect.recognises(lines));
}

export function describeTable(file: InputFile, options: FieldMapOptions): SolverTable {
  const lines = firstLines(file);
  const dialect = DIALECTS.find((dialect) => dialect.recognises(lines));
  if (dialect) return dialect.describe(lines, file, options);
  const roles = mapRoles(options);
  const header = findHeader(new LineReader(file), roles, "x,y,z,Bx,By,Bz");
  return withPreamble({ ...header, columns: withCstNames(header.columns, roles) });
}
