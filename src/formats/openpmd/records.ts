/** The records of an openPMD species, read in slices, in SI units and for one physical particle. */
import { InputError } from "../../base/errors.js";
import type { Hdf5Node } from "../hdf5/hdf5.js";

export interface Component {
  readonly place: string;
  readonly length: number;
  readonly constant: boolean;
  readonly unitSI: number;
  /** `weights` are those of the same particles. */
  read(first: number, count: number, weights?: Float64Array): Float64Array;
}

/** Powers of length, mass, time and current, and the power of the weighting that the ED-PIC extension prescribes. */
const RECORDS = {
  position: { dimension: [1, 0, 0, 0], power: 0 },
  positionOffset: { dimension: [1, 0, 0, 0], power: 0 },
  momentum: { dimension: [1, 1, -1, 0], power: 1 },
  mass: { dimension: [0, 1, 0, 0], power: 1 },
  charge: { dimension: [0, 0, 1, 1], power: 1 },
  weighting: { dimension: [0, 0, 0, 0], power: 0 },
  status: { dimension: [0, 0, 0, 0], power: 0 },
} as const;

export type RecordName = keyof typeof RECORDS;

function checkDimension(record: Hdf5Node, name: RecordName): void {
  const stated = record.numbers("unitDimension");
  const expected: readonly number[] = RECORDS[name].dimension;
  // Writers leave all zeros where the dimension was never set.
  if (stated.every((power) => power === 0) || stated.every((power, k) => power === (expected[k] ?? 0))) return;
  const cure = `Store ${name} with the unitDimension (${[...expected, 0, 0, 0].join(", ")}), and its unitSI.`;
  throw new InputError(record.place, `The unitDimension is (${stated.join(", ")}).`, cure);
}

/** A scalar record, or the component `axis` of a vector record, if the species has it. */
export function openComponent(species: Hdf5Node, name: RecordName, axis = ""): Component | undefined {
  const record = species.child(name);
  const node = record?.child(axis);
  if (!record || !node) return undefined;
  checkDimension(record, name);
  const constant = node.shape === undefined;
  const [value] = node.numbers("value");
  const shape = node.shape ?? node.numbers("shape");
  const [length] = shape;
  if (shape.length !== 1 || !Number.isInteger(length) || length < 0 || (constant && value === undefined)) {
    const cure = 'Store one number for each particle, or a group with the attributes "value" and "shape".';
    throw new InputError(node.place, "This is not an openPMD record component.", cure);
  }
  node.checkStorage();
  const [unitSI = 1] = node.numbers("unitSI");
  if (!Number.isFinite(unitSI) || (unitSI === 0 && value !== 0)) {
    throw new InputError(node.place, `The unitSI is ${unitSI}.`, "Give the factor that takes the values to SI.");
  }
  const [weightingPower = RECORDS[name].power] = record.numbers("weightingPower");
  const power = record.numbers("macroWeighted")[0] === 1 ? weightingPower : 0;
  const read = (first: number, count: number, weights?: Float64Array): Float64Array => {
    const values = constant || count === 0 ? new Float64Array(count).fill(value) : node.read(first, count);
    if (unitSI !== 1) for (let i = 0; i < count; i++) values[i] *= unitSI;
    if (weights && power !== 0) {
      for (let i = 0; i < count; i++) values[i] /= power === 1 ? weights[i] : weights[i] ** power;
    }
    return values;
  };
  return { place: node.place, length, constant, unitSI, read };
}

/** The components `axes` of a vector record. Of x, y and z, a file of one or two dimensions lacks some. */
export function openVector(
  species: Hdf5Node,
  name: RecordName,
  axes: readonly string[],
  notes: string[],
): (Component | undefined)[] {
  const components = axes.map((axis) => openComponent(species, name, axis));
  const held = species.child(name)?.keys() ?? [];
  const absent = axes.filter((_, k) => !components[k]);
  const spatial = axes.join("") === "xyz";
  const foreign = held.some((axis) => !axes.includes(axis));
  const exact = absent.length === 0 && !foreign;
  const enoughInSpace = absent.length === 0 || (absent.length < 3 && !foreign);
  if (!(spatial ? enoughInSpace : exact)) {
    const problem = held.length > 0 ? `The components of ${name} are ${held.join(", ")}.` : `There is no ${name}.`;
    throw new InputError(species.place, problem, `The scenario needs ${name} with the components ${axes.join(", ")}.`);
  }
  if (absent.length > 0) notes.push(`The file's ${name} has no ${absent.join(" or ")}; zero is used.`);
  return components;
}
