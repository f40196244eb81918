/** Lists the datasets of an HDF5 file that could be parts of a field map. */
import { InputError } from "../../base/errors.js";
import { once, type StoredArray, squeezed, stridesOf, transposed } from "../arrays.js";
import type { Hdf5Node } from "../hdf5/hdf5.js";

/** Links can make a file's groups a cycle, so the search is bounded. */
const MOST_OBJECTS = 2000;

function storedArray(node: Hdf5Node, shape: readonly number[]): StoredArray {
  const [name, group = ""] = node.path.split("/").reverse();
  const load = (): Float64Array => {
    node.checkStorage();
    const [unitSI = 1] = node.numbers("unitSI");
    const values = node.read(0, shape[0]);
    return unitSI === 1 ? values : values.map((value) => value * unitSI);
  };
  const array: StoredArray = {
    // "B/x" is a component of B, and no coordinate.
    text: /^[BEH]$/i.test(group) && /^(?:[xyzr]|phi|theta)$/i.test(name) ? group + name : name,
    path: node.path,
    unit: node.text("units") ?? node.text("unit") ?? node.text("Units"),
    place: node.place,
    shape,
    strides: stridesOf(shape, false),
    offset: 0,
    labels: node.labels().map((label) => label?.split("/").at(-1)),
    load: once(load),
  };
  // MATLAB writes its dimensions in reverse.
  return squeezed(node.text("MATLAB_class") ? transposed(array, [...shape.keys()].reverse()) : array);
}

export function listDatasets(root: Hdf5Node): StoredArray[] {
  const nodes = [root];
  for (const node of nodes) {
    const names = node.keys();
    if (nodes.length + names.length > MOST_OBJECTS) {
      const problem = `The file has more than ${MOST_OBJECTS} groups and datasets.`;
      throw new InputError(root.place, problem, "Copy the map to a file of its own.");
    }
    nodes.push(...names.flatMap((name) => node.member(name) ?? []));
  }
  return nodes.flatMap((node) => {
    const { shape } = node;
    // NetCDF-4 keeps a dataset of zeros for each dimension that has no coordinates.
    const placeholder = node.text("NAME")?.startsWith("This is a netCDF dimension but not");
    return shape?.some((size) => size > 1) && !placeholder ? storedArray(node, shape) : [];
  });
}
