/** Columns of a particle table that are not read into the state, but that must agree with the run. */
import { InputError } from "../../base/errors.js";
import { short } from "../../base/numbers.js";
import { CONSTANTS } from "../../base/units.js";
import { quote } from "../text/cells.js";
import { headerFactor, keyOf, type Match, matchColumns, type Role } from "../text/columns.js";
import type { Table } from "../text/table.js";
import type { ParticleFileOptions } from "./rows.js";
import { agreesAsTyped, checkSpeciesName, SPECIES_CURE } from "./species.js";

export interface CheckedColumn {
  readonly index: number;
  /** Refuses the table's current row if it disagrees. */
  check(): void;
  /** What was found, once all rows are checked. A column with none has told nothing. */
  note(): string | undefined;
}

type Unit = readonly [symbol: string, factor: number];

const { amu, c, e, electronMass } = CONSTANTS;
const RENAME = "If the column means something else, rename it.";

const MASS: Role = {
  name: "mass",
  dimension: "mass",
  aliases: ["mass", "m", "massnumber", "particlemass", "restmass"],
};
const CHARGE: Role = {
  name: "charge",
  dimension: "charge",
  aliases: ["charge", "q", "chargenumber", "chargestate", "particlecharge"],
};
const RATIO: Role = {
  name: "ratio of charge to mass",
  dimension: "none",
  aliases: ["q/m", "qoverm", "charge/mass", "chargetomass"],
};
/** The units to try where a column states none, SI first. They differ too much to be taken for each other. */
const USUAL_UNITS: ReadonlyMap<Role, readonly Unit[]> = new Map([
  [MASS, Object.entries({ kg: 1, u: amu, "electron masses": electronMass })],
  [CHARGE, Object.entries({ C: 1, e })],
  [RATIO, Object.entries({ "C/kg": 1, "e/u": e / amu })],
]);
const SPECIES_COLUMN = /^(?:species|particle|type|(?:species|particle)(?:type|name))$/;
const OFFSET_COLUMN = /^(?:v?[xyz]offset|(?:pos|position|vel|velocity)?offset[xyz])$/;

function statedFactor(unit: string, role: Role): number | undefined {
  if (role === RATIO) return USUAL_UNITS.get(RATIO)?.find(([symbol]) => symbol === unit)?.[1];
  const restEnergy = role === MASS ? headerFactor(unit.replace(/\/c(?:\^|\*\*)?[2²]$/, ""), "energy") : undefined;
  return headerFactor(unit, role.dimension) ?? (restEnergy && restEnergy / c ** 2);
}

/** The units that a column may be in. There are none if it turns out to be no mass or charge. */
function unitsOf({ role, text, unit }: Match, si: boolean, place: string): readonly Unit[] {
  const usual = USUAL_UNITS.get(role) ?? [];
  if (unit === undefined) return si ? usual : [["normalized units", 1]];
  const factor = statedFactor(unit, role);
  if (factor !== undefined && si) return [[unit, factor]];
  // Such as a heat flux, "q [W/m2]".
  if (factor === undefined && role !== RATIO && /^[mq](?![a-z])/i.test(text)) return [];
  const problem = `${quote(text)} is in ${quote(unit)}`;
  if (si) throw new InputError(place, `${problem}, which is not a known unit for it.`, `Use ${usual[0][0]}. ${RENAME}`);
  const cure = 'Remove the unit from the file, or write the scenario with units = "si".';
  throw new InputError(place, `${problem}, but the scenario is in normalized units.`, cure);
}

function quantityColumn(table: Table, index: number, options: ParticleFileOptions): CheckedColumn | undefined {
  const { columns, place } = table.header;
  const [match] = matchColumns([columns[index]], [MASS, CHARGE, RATIO], place).values();
  const units = match ? unitsOf(match, options.si, place) : [];
  if (units.length === 0) return undefined;
  const { mass, charge } = options;
  const expected = { mass, charge, [RATIO.name]: charge / mass }[match.role.name];
  /** The first row settles the unit. */
  let possible = units;
  let agreed = Number.NaN;
  return {
    index,
    check() {
      const value = table.number(index);
      if (value === agreed) return;
      const unit = possible.find(([, factor]) => agreesAsTyped(value, expected / factor));
      if (!unit) {
        const ours = possible.map(([symbol, factor]) => `${short(expected / factor)} ${symbol}`).join(" or ");
        const problem = `${quote(match.text)} is ${value}, but the scenario's species has a ${match.role.name} of ${ours}.`;
        throw new InputError(table.reader.place, problem, `${SPECIES_CURE} ${RENAME}`);
      }
      possible = [unit];
      agreed = value;
    },
    note: () => `The column ${quote(match.text)}, in ${possible[0][0]}, agrees with the species.`,
  };
}

function speciesColumn(table: Table, index: number, options: ParticleFileOptions): CheckedColumn {
  let previous: string | undefined;
  let allKnown = true;
  return {
    index,
    check() {
      const name = table.cells.text(index);
      if (name !== previous && !checkSpeciesName(name, options, table.reader.place)) allKnown = false;
      previous = name;
    },
    note: () => (allKnown ? `The column ${quote(table.header.columns[index].text)} names the species.` : undefined),
  };
}

/** A table made from an openPMD file has the offsets of its positions in columns of their own. */
function offsetColumn(table: Table, index: number): CheckedColumn {
  const name = quote(table.header.columns[index].text);
  return {
    index,
    check() {
      const value = table.number(index);
      if (value === 0) return;
      const cure = `Add it to its coordinate and remove the column. ${RENAME}`;
      throw new InputError(table.reader.place, `${name} is ${value}, and offsets in a table are not added.`, cure);
    },
    note: () => undefined,
  };
}

/** A column's name without its unit in brackets, as `keyOf` reduces it. */
export const stemOf = (text: string): string => keyOf(text.slice(0, 200).split(/[[(]/)[0]);

/** Those among the columns `indices` that can be checked. */
export function checkedColumns(
  table: Table,
  indices: readonly number[],
  options: ParticleFileOptions,
): CheckedColumn[] {
  return indices.flatMap((index) => {
    const stem = stemOf(table.header.columns[index].text);
    if (SPECIES_COLUMN.test(stem)) return speciesColumn(table, index, options);
    if (OFFSET_COLUMN.test(stem)) return offsetColumn(table, index);
    return quantityColumn(table, index, options) ?? [];
  });
}
