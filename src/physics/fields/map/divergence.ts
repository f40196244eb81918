/**
 * Warns of a map whose B has a divergence, as it has when a component has the wrong sign or unit, or is left out.
 * Finite differences find some divergence in any map, so it counts only where they cannot explain it.
 */
import { tabulate, total } from "../../../base/numbers.js";
import { product } from "../../../formats/arrays.js";
import { differenceSizes, dividedDifferences, type GridNode, type Nodes, quantile, roughness } from "./nodes.js";

/** A larger map is judged by a sample of this many nodes. */
const SAMPLE = 2000;
/** div B is far from 0 if it is this share of its terms' sizes. One component too large by a factor of 2 gives 1/3. */
const IMBALANCE = 0.15;
/** A divergence is harmless if, over the length in which the gradient changes, it alters B by less than this share. */
const HARMLESS = 0.005;
/** A fault is widespread: it shows at this share of the nodes where one could show, and at this share of all. */
const SHARE_OF_TELLING = 0.2;
const SHARE_OF_ALL = 0.03;
const FEWEST = 3;

type Components = readonly Float64Array[];

/** What one node says. All but `node` are in the unit of div B. */
interface Balance {
  readonly node: GridNode;
  readonly divergence: number;
  /** The sum of the sizes of its terms. */
  readonly terms: number;
  /** The least divergence that is neither an error of the differences, nor noise, nor harmless. */
  readonly threshold: number;
}

/** Nodes with a neighbour on each side, where the axis has such, spread evenly over the grid. */
function sampleOf({ axes }: Nodes): GridNode[] {
  const inner = axes.map(({ nodes, periodic }) => (periodic ? nodes : Math.max(1, nodes - 2)));
  const count = product(inner);
  // Steps of irrational fractions of each axis fall in with no pattern of the map's.
  const fractions = [Math.SQRT2, Math.sqrt(3), Math.sqrt(5)];
  return tabulate(Math.min(count, SAMPLE), (n) =>
    axes.map(({ periodic }, k) => {
      const inOrder = Math.floor(n / product(inner.slice(0, k))) % inner[k];
      const scattered = Math.floor(((n * fractions[k]) % 1) * inner[k]);
      return (count <= SAMPLE ? inOrder : scattered) + (periodic ? 0 : 1);
    }),
  );
}

/** A size that the errors in a component's values seldom pass, whether they come from measuring or from rounding. */
function noiseOf(values: Float64Array, nodes: Nodes, sample: readonly GridNode[]): number {
  const estimates = nodes.axes.flatMap((axis, k) => {
    if (axis.nodes < 4) return [];
    const sizes = sample.flatMap((node) =>
      differenceSizes(nodes.line(values, node, k, -1, 2), 3, nodes.spacing(node, k, -1, 2)),
    );
    // The median third difference of noise is 3 standard deviations. Rounding makes a staircase, whose median may be 0.
    const largest = Math.max(...sizes);
    const stairs = sizes.filter((size) => size > 1e-6 * largest);
    return { median: quantile(sizes, 0.5), stair: quantile(stairs, 0) };
  });
  if (estimates.length === 0) return 0;
  // Along the smoothest axis, the least of what is seen is the field's own shape.
  const median = Math.min(...estimates.map((estimate) => estimate.median));
  const stairs = estimates.map((estimate) => estimate.stair).filter((stair) => stair > 0);
  return Math.max(median, quantile(stairs, 0) / 2);
}

/** A derivative, with a bound on its error and its own derivative. */
interface Derivative {
  readonly slope: number;
  readonly error: number;
  readonly bend: number;
}

/** At the middle of a line of seven nodes. */
function differentiate(line: readonly number[], step: number): Derivative {
  const [before, here, after] = line.slice(2, 5);
  const bend = roughness(line, 2) / step ** 2;
  // An axis of two nodes says nothing about the error.
  if (Number.isNaN(after)) return { slope: (here - before) / step, error: Math.abs(here - before) / step, bend };
  // The central difference is off by a sixth of the third difference. With three nodes there is only the second.
  const order = differenceSizes(line, 3).length > 0 ? 3 : 2;
  return { slope: (after - before) / (2 * step), error: roughness(line, order) / (2 * step), bend };
}

/** The same for uneven nodes at `x`, from the parabola through the middle three. */
function differentiateUneven(line: readonly number[], x: readonly number[]): Derivative {
  const sizes = (order: number): number[] =>
    dividedDifferences(line, order, x).flatMap((value) => (Number.isNaN(value) ? [] : Math.abs(value)));
  const before = x[3] - x[2];
  const after = x[4] - x[3];
  const chords = dividedDifferences(line, 1, x);
  const second = Math.max(...sizes(2));
  const third = sizes(3);
  return {
    slope: (after * chords[2] + before * chords[3]) / (before + after),
    error: third.length > 0 ? 3 * before * after * Math.max(...third) : Math.max(before, after) * second,
    bend: 2 * second,
  };
}

/** `along` holds B's component along each axis of the grid, and `noise` the noise in each of those. */
function balanceAt(node: GridNode, nodes: Nodes, B: Components, along: Components, noise: readonly number[]): Balance {
  const atNode = (values: Float64Array): number => nodes.line(values, node, 0, 0, 0)[0];
  const R = nodes.coordinate(node, 0);
  const terms: number[] = [];
  let error = 0;
  let bend = 0;
  let extent = 0;
  for (const [k, axis] of nodes.axes.entries()) {
    const toLength = nodes.names[k] === "phi" ? R : 1;
    const step = toLength * axis.step;
    const line = nodes.line(along[k], node, k, -3, 3);
    const x = nodes.spacing(node, k, -3, 3)?.map((value) => toLength * value);
    const derivative = x ? differentiateUneven(line, x) : differentiate(line, step);
    const nearest = x ? Math.min(x[3] - x[2], x[4] - x[3]) : step;
    terms.push(derivative.slope);
    error += Math.max(derivative.error, noise[k] / nearest);
    bend += derivative.bend;
    extent = Math.max(extent, step * (axis.nodes - 1));
  }
  if (nodes.grid !== "cartesian") terms.push(atNode(along[0]) / R);
  const size = total(terms.map(Math.abs));
  const length = bend * extent > size ? size / bend : extent;
  const harmless = (HARMLESS * Math.hypot(...B.map(atNode))) / length;
  return { node, divergence: total(terms), terms: size, threshold: Math.max(error, harmless) };
}

/** `B` holds all three components. */
export function divergenceWarnings(nodes: Nodes, B: Components): string[] {
  const along = nodes.grid === "rz" ? [B[0], B[2]] : B;
  const sample = sampleOf(nodes);
  const noise = along.map((values) => noiseOf(values, nodes, sample));
  const telling = sample
    .map((node) => balanceAt(node, nodes, B, along, noise))
    .filter(({ terms, threshold }) => terms > threshold);
  const faulty = telling.filter(
    ({ divergence, terms, threshold }) => Math.abs(divergence) > Math.max(threshold, IMBALANCE * terms),
  );
  if (faulty.length < Math.max(FEWEST, SHARE_OF_TELLING * telling.length, SHARE_OF_ALL * sample.length)) return [];

  const worst = faulty.reduce((a, b) => (Math.abs(b.divergence) > Math.abs(a.divergence) ? b : a));
  const percent = (share: number): string => `${Math.round(100 * share)}%`;
  return [
    `div B is far from 0 in ${percent(faulty.length / sample.length)} of the map, so orbits in it are not physical. ` +
      `At ${nodes.place(worst.node)} it is ${nodes.amount(worst.divergence, "T/m")}, ` +
      `or ${percent(Math.abs(worst.divergence) / worst.terms)} of the size of its terms. ` +
      "Check that no component of B is missing, the sign and unit of each, and the order of the axes.",
  ];
}
