/** The components of openPMD's mesh records, Cartesian or thetaMode, in SI units. */
import { InputError } from "../../base/errors.js";
import { finiteValues, product, type StoredArray, stridesOf, transposed } from "../arrays.js";
import type { Hdf5Node } from "../hdf5/hdf5.js";
import { countNodes } from "../maps/axes.js";
import type { GridAxis } from "../maps/types.js";
import { quote } from "../text/cells.js";
import { unitOf } from "./records.js";

/** Each geometry's axes and the components of its vectors, in the order that a map has them. */
export const GEOMETRIES = {
  cartesian: { axes: ["x", "y", "z"], components: ["x", "y", "z"] },
  thetaMode: { axes: ["r", "z"], components: ["r", "t", "z"] },
} as const;

export type Geometry = keyof typeof GEOMETRIES;

/** The real and imaginary parts of the modes up to m = 64. */
const MOST_MODE_PARTS = 129;

export interface MeshComponent {
  readonly place: string;
  readonly geometry: Geometry;
  /** Where its own values are. A mesh of one or two dimensions lacks some axes. */
  readonly axes: readonly (GridAxis | undefined)[];
  /** Whether a unitSI or a gridUnitSI is other than 1. */
  readonly hasUnits: boolean;
  /** Of the mode m = 0, first axis fastest. */
  values(): Float64Array;
  /** The largest size of a value in the modes m > 0. */
  largestInHigherModes(): number;
}

export function largestOf(values: Float64Array): number {
  let most = 0;
  for (let i = 0; i < values.length; i++) most = Math.max(most, Math.abs(values[i]));
  return most;
}

export function geometryOf(record: Hdf5Node): Geometry {
  const geometry = record.text("geometry") ?? "cartesian";
  if (geometry === "cartesian" || geometry === "thetaMode") return geometry;
  const cure = 'Write it with the geometry "cartesian" or "thetaMode".';
  throw new InputError(record.place, `The mesh's geometry is ${quote(geometry)}.`, cure);
}

function labelsOf(record: Hdf5Node, geometry: Geometry): string[] {
  const labels = record.texts("axisLabels").map((label) => label.toLowerCase());
  const known: readonly string[] = GEOMETRIES[geometry].axes;
  const fewest = geometry === "thetaMode" ? 2 : 1;
  const distinct = new Set(labels.filter((label) => known.includes(label)));
  if (distinct.size === labels.length && labels.length >= fewest) return labels;
  const problem = labels.length > 0 ? `The axisLabels are ${quote(labels.join(", "))}.` : "There are no axisLabels.";
  throw new InputError(
    record.place,
    problem,
    `Label the axes of a ${geometry} mesh ${known.join(", ")}, in any order.`,
  );
}

/** An attribute with a number for each axis. If it has a `usual` value, it may be absent, or give one number for all. */
function perAxis(node: Hdf5Node, attribute: string, count: number, usual?: number): number[] {
  let numbers = node.numbers(attribute);
  if (usual !== undefined && numbers.every((value) => value === numbers[0])) {
    numbers = Array(count).fill(numbers[0] ?? usual);
  }
  if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
  const problem = numbers.length > 0 ? `${attribute} is ${quote(numbers.join(", "))}.` : `There is no ${attribute}.`;
  throw new InputError(node.place, problem, `Give it one number for each of the ${count} axisLabels.`);
}

/** The number of the modes' parts, which come first in a thetaMode mesh, and the sizes of the other dimensions. */
function shapeOf(node: Hdf5Node, geometry: Geometry, dimensions: number): { parts: number; sizes: number[] } {
  const shape = [...(node.shape ?? node.numbers("shape"))];
  if ((!node.shape && node.numbers("value").length !== 1) || !shape.every((n) => Number.isInteger(n) && n > 0)) {
    const cure = 'Store a real number for each node, or a group with the attributes "value" and "shape".';
    throw new InputError(node.place, "This is not a mesh of real numbers.", cure);
  }
  const hasModes = geometry === "thetaMode";
  const parts = hasModes ? shape[0] : 1;
  if (shape.length !== dimensions + (hasModes ? 1 : 0) || parts > MOST_MODE_PARTS) {
    const modes = hasModes ? `, after one of at most ${MOST_MODE_PARTS} entries for the modes` : "";
    const cure = `Give it a dimension for each of the ${dimensions} axisLabels${modes}.`;
    throw new InputError(node.place, `The shape is (${shape.join(", ")}).`, cure);
  }
  const sizes = shape.slice(-dimensions);
  countNodes(sizes, node.place);
  return { parts, sizes };
}

/** `node` is one of the record's components, or the record itself if that is a scalar. */
export function openMeshComponent(record: Hdf5Node, node: Hdf5Node): MeshComponent {
  const geometry = geometryOf(record);
  const labels = labelsOf(record, geometry);
  const count = labels.length;
  const { parts, sizes } = shapeOf(node, geometry, count);
  const spacing = perAxis(record, "gridSpacing", count);
  const offset = perAxis(record, "gridGlobalOffset", count);
  const gridUnit = perAxis(record, "gridUnitSI", count, 1);
  const position = perAxis(node, "position", count, 0);
  const order = record.text("dataOrder") ?? "C";
  if (order !== "C" && order !== "F") {
    throw new InputError(record.place, `The dataOrder is ${quote(order)}.`, 'Write "C" or "F".');
  }
  // Fortran lists its attributes from the fastest index on, and HDF5 a shape from the slowest.
  const dimensionOf = (k: number): number => (order === "F" ? count - 1 - k : k);
  const indices = GEOMETRIES[geometry].axes.map((name) => labels.indexOf(name));
  const axes = indices.map((k) => {
    if (k < 0) return undefined;
    const step = spacing[k] * gridUnit[k];
    const min = offset[k] * gridUnit[k] + position[k] * step;
    const nodes = sizes[dimensionOf(k)];
    if (min + step > min && Number.isFinite(1 / step + min + nodes * step)) return { min, step, nodes };
    const problem = `Along ${labels[k]}, the mesh starts at ${min} and has steps of ${step}.`;
    throw new InputError(record.place, problem, "Check gridSpacing, gridGlobalOffset and gridUnitSI.");
  });

  node.checkStorage();
  const constant = node.shape ? undefined : node.numbers("value")[0];
  const unitSI = unitOf(node, constant);
  const readPart = (part: number): Float64Array => {
    if (constant !== undefined) return new Float64Array(product(sizes)).fill(constant * unitSI);
    const values = geometry === "thetaMode" ? node.read(part, 1) : node.read(0, sizes[0]);
    return unitSI === 1 ? values : values.map((value) => value * unitSI);
  };
  const { place } = node;
  const stored: StoredArray = {
    text: "The value",
    place,
    shape: sizes,
    strides: stridesOf(sizes, false),
    offset: 0,
    load: () => readPart(0),
  };
  return {
    place,
    geometry,
    axes,
    hasUnits: [unitSI, ...gridUnit].some((factor) => factor !== 1),
    values: () => finiteValues(transposed(stored, indices.filter((k) => k >= 0).map(dimensionOf))),
    largestInHigherModes() {
      if (constant !== undefined) return parts > 1 ? Math.abs(constant * unitSI) : 0;
      let most = 0;
      for (let part = 1; part < parts; part++) most = Math.max(most, largestOf(readPart(part)));
      return most;
    },
  };
}
