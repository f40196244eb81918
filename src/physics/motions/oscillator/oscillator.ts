/** An oscillator H = q.K q / 2 + p.W p / 2 + V(q, p), with K = A / eps^2, and the normal modes of K and W. */
import { diagonal, eigenvectors, inBasis, largestEntry, type Matrix } from "../../../base/eigen.js";
import { InputError } from "../../../base/errors.js";
import { type Expr, input } from "../../../base/expr/graph.js";
import { short, tabulate } from "../../../base/numbers.js";
import { formulaOf, scopeWith } from "../../fields/formula.js";
import type { OscillatorSpec } from "./keys.js";
import { expandPreset, type WrittenOscillator } from "./presets.js";

export interface Oscillator {
  readonly dimension: number;
  /** q = modes y, where y is the state in which K and W are diagonal. Undefined if they already are. */
  readonly modes?: Matrix;
  /** The diagonals of K and W in that basis. */
  readonly stiffness: readonly number[];
  readonly mobility: readonly number[];
  /** A function of q1..qd, p1..pd. */
  readonly potential: Expr;
  readonly start: WrittenOscillator["start"];
}

/** Entries below this part of the largest are rounding. */
const ROUNDING = 1e-13;

export function oscillatorNames(dimension: number): { position: string[]; velocity: string[] } {
  return { position: tabulate(dimension, (i) => `q${i + 1}`), velocity: tabulate(dimension, (i) => `p${i + 1}`) };
}

function symmetric(M: Matrix, dimension: number, place: string): Matrix {
  if (M.length !== dimension || M.some((row) => row.length !== dimension)) {
    throw new InputError(place, "The matrix has the wrong shape.", `Give ${dimension} rows of ${dimension} numbers.`);
  }
  const tolerance = 10 * ROUNDING * largestEntry(M);
  return M.map((row, i) =>
    row.map((entry, j) => {
      if (Math.abs(entry - M[j][i]) <= tolerance) return (entry + M[j][i]) / 2;
      const problem = `The matrix is not symmetric: [${i}][${j}] is ${entry}, and [${j}][${i}] is ${M[j][i]}.`;
      throw new InputError(place, problem, "Make them equal; no energy is conserved otherwise.");
    }),
  );
}

function eigenvalues(M: Matrix, modes: Matrix, place: string): number[] {
  const [turned, size] = [inBasis(M, modes), largestEntry(M)];
  if (turned.some((row, i) => row.some((entry, j) => i !== j && Math.abs(entry) > 1e-10 * size))) {
    throw new InputError(
      "oscillator.kinetic",
      "It does not commute with A.",
      "Move the part that does not into the potential.",
    );
  }
  return turned.map((row, i) => {
    if (row[i] >= -10 * ROUNDING * size)
      return row[i] === M[i][i] || row[i] > ROUNDING * size ? Math.max(row[i], 0) : 0;
    const problem = `The matrix is not positive semi-definite: it has the eigenvalue ${short(row[i])}.`;
    throw new InputError(place, problem, "Move the unstable part into the potential.");
  });
}

export function buildOscillator(given: OscillatorSpec): Oscillator {
  const spec = expandPreset(given);
  if (!spec.A)
    throw new InputError("oscillator.A", "This key is missing.", "Give the matrix as a list of rows, or a preset.");
  const dimension = spec.A.length;
  const identity = diagonal(tabulate(dimension, () => 1));
  const A = symmetric(spec.A, dimension, "oscillator.A");
  const W = symmetric(spec.kinetic ?? identity, dimension, "oscillator.kinetic");
  // Commuting matrices share the eigenvectors of a generic mixture.
  const share = spec.kinetic ? (Math.LN2 * (largestEntry(A) || 1)) / (largestEntry(W) || 1) : 0;
  const modes = eigenvectors(A.map((row, i) => row.map((entry, j) => entry + share * W[i][j])));
  const variables = Object.values(oscillatorNames(dimension)).flat();
  const scope = scopeWith(new Map(variables.map((name, k) => [name, input(k)])), spec.params, false, "oscillator");
  return {
    dimension,
    modes: `${modes}` === `${identity}` ? undefined : modes,
    stiffness: eigenvalues(A, modes, "oscillator.A").map((value) => value / spec.eps ** 2),
    mobility: spec.kinetic ? eigenvalues(W, modes, "oscillator.kinetic") : tabulate(dimension, () => 1),
    potential: formulaOf(spec.potential ?? 0, scope, false, "oscillator.potential"),
    start: spec.start,
  };
}
