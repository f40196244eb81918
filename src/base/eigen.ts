import { tabulate } from "./numbers.js";

export type Matrix = readonly (readonly number[])[];

export function diagonal(values: readonly number[]): number[][] {
  return values.map((value, i) => values.map((_, j) => (i === j ? value : 0)));
}

export function largestEntry(A: Matrix): number {
  return Math.max(...A.map((row) => Math.max(...row.map(Math.abs))));
}

/** Q^T A Q. */
export function inBasis(A: Matrix, Q: Matrix): number[][] {
  const AQ = A.map((row) => Q.map((_, j) => row.reduce((sum, a, k) => sum + a * Q[k][j], 0)));
  return Q.map((_, i) => Q.map((_, j) => AQ.reduce((sum, row, k) => sum + Q[k][i] * row[j], 0)));
}

/** The eigenvectors of a symmetric matrix, as columns, by Jacobi's rotations. A diagonal matrix gives the identity. */
export function eigenvectors(matrix: Matrix): number[][] {
  const A = matrix.map((row) => [...row]);
  const Q = diagonal(tabulate(A.length, () => 1));
  const negligible = 1e-18 * largestEntry(A);
  for (let sweep = 0, turned = true; turned && sweep < 60; sweep++) {
    turned = false;
    for (let p = 0; p < A.length; p++) {
      for (let q = p + 1; q < A.length; q++) {
        if (Math.abs(A[p][q]) <= negligible) continue;
        turned = true;
        const angle = Math.atan((2 * A[p][q]) / (A[q][q] - A[p][p])) / 2;
        const [c, s] = [Math.cos(angle), Math.sin(angle)];
        for (const row of [...A, ...Q]) [row[p], row[q]] = [c * row[p] - s * row[q], s * row[p] + c * row[q]];
        [A[p], A[q]] = [A[p].map((a, k) => c * a - s * A[q][k]), A[p].map((a, k) => s * a + c * A[q][k])];
        A[p][q] = A[q][p] = 0;
      }
    }
  }
  return Q;
}
