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

/** Turns each row's entries p and q by the angle whose cosine is c and whose sine is s. */
function rotateColumns(M: number[][], p: number, q: number, c: number, s: number): void {
  for (const row of M) {
    const first = row[p];
    row[p] = c * first - s * row[q];
    row[q] = s * first + c * row[q];
  }
}

function rotateRows(M: number[][], p: number, q: number, c: number, s: number): void {
  const first = M[p];
  const second = M[q];
  M[p] = first.map((entry, k) => c * entry - s * second[k]);
  M[q] = first.map((entry, k) => s * entry + c * second[k]);
}

/** Makes A[p][q] zero by a rotation J: A becomes J^T A J, and Q becomes Q J. */
function jacobiRotation(A: number[][], Q: number[][], p: number, q: number): void {
  const angle = Math.atan((2 * A[p][q]) / (A[q][q] - A[p][p])) / 2;
  const c = Math.cos(angle);
  const s = Math.sin(angle);
  rotateColumns(Q, p, q, c, s);
  rotateColumns(A, p, q, c, s);
  rotateRows(A, p, q, c, s);
  A[p][q] = 0;
  A[q][p] = 0;
}

const MOST_SWEEPS = 60;

/** The eigenvectors of a symmetric matrix, as columns, by Jacobi's rotations. A diagonal matrix gives the identity. */
export function eigenvectors(matrix: Matrix): number[][] {
  const A = matrix.map((row) => [...row]);
  const Q = diagonal(tabulate(A.length, () => 1));
  const negligible = 1e-18 * largestEntry(A);
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    let isDiagonal = true;
    for (let p = 0; p < A.length; p++) {
      for (let q = p + 1; q < A.length; q++) {
        if (Math.abs(A[p][q]) <= negligible) continue;
        isDiagonal = false;
        jacobiRotation(A, Q, p, q);
      }
    }
    if (isDiagonal) break;
  }
  return Q;
}
