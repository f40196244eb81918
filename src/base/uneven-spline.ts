/**
 * Cubic splines along one axis whose nodes are not evenly spaced. The nodes are the knots of the B-splines, and two
 * more knots stand beyond each end, so that cell i lies between knots i + 2 and i + 3.
 */

/** A node's influence at least halves at each neighbour, so this many of them hide the ends of a periodic line. */
const WRAPPED = 56;

/** Node i of a periodic axis, for any whole i. */
function repeated(nodes: Float64Array, period: number, i: number): number {
  const turns = Math.floor(i / nodes.length);
  return nodes[i - turns * nodes.length] + turns * period;
}

/** The knots of an axis. With no period, those beyond an end repeat it. */
export function knotsOf(nodes: Float64Array, period?: number): Float64Array {
  if (period !== undefined) return new Float64Array(nodes.length + 5).map((_, i) => repeated(nodes, period, i - 2));
  return new Float64Array(nodes.length + 4).map((_, i) => nodes[Math.min(Math.max(i - 2, 0), nodes.length - 1)]);
}

/** The slopes at the nodes `x` of the not-a-knot spline through `y`. Two nodes give a line, and three a parabola. */
export function splineSlopes(x: Float64Array, y: Float64Array): Float64Array {
  const n = x.length;
  const h = (i: number): number => x[i + 1] - x[i];
  const chord = (i: number): number => (y[i + 1] - y[i]) / h(i);
  if (n <= 3) {
    const bend = n === 3 ? (chord(1) - chord(0)) / (x[2] - x[0]) : 0;
    return x.map((at) => chord(0) + bend * (2 * at - x[0] - x[1]));
  }
  // The end condition: h(inner) s[end] + (h(outer) + h(inner)) s[next] = this.
  const atEnd = (outer: number, inner: number): number =>
    ((3 * h(outer) + 2 * h(inner)) * h(inner) * chord(outer) + h(outer) ** 2 * chord(inner)) / (h(outer) + h(inner));
  // Elimination leaves s[i] + upper[i] s[i+1] = slopes[i].
  const slopes = new Float64Array(n);
  const upper = new Float64Array(n);
  upper[0] = (h(0) + h(1)) / h(1);
  slopes[0] = atEnd(0, 1) / h(1);
  for (let i = 1; i < n - 1; i++) {
    // The second derivative is continuous at node i.
    const pivot = 2 * (h(i - 1) + h(i)) - h(i) * upper[i - 1];
    upper[i] = h(i - 1) / pivot;
    slopes[i] = (3 * (h(i) * chord(i - 1) + h(i - 1) * chord(i)) - h(i) * slopes[i - 1]) / pivot;
  }
  const lower = h(n - 2) + h(n - 3);
  slopes[n - 1] = (atEnd(n - 2, n - 3) - lower * slopes[n - 2]) / (h(n - 3) - lower * upper[n - 2]);
  for (let i = n - 2; i >= 0; i--) slopes[i] -= upper[i] * slopes[i + 1];
  return slopes;
}

/** The B-spline coefficients, two more than there are nodes, of the not-a-knot spline through `y`. */
function coefficientsOf(x: Float64Array, y: Float64Array): Float64Array {
  const n = x.length;
  const s = splineSlopes(x, y);
  const c = new Float64Array(n + 2);
  c[0] = y[0];
  for (let i = 0; i < n - 1; i++) {
    const before = i > 0 ? x[i] - x[i - 1] : 0;
    const after = x[i + 1] - x[i];
    const secondDerivative = ((6 * (y[i + 1] - y[i])) / after - 4 * s[i] - 2 * s[i + 1]) / after;
    c[i + 1] = y[i] + (s[i] * (after - before)) / 3 - (secondDerivative * before * after) / 6;
  }
  c[n] = y[n - 1] - (s[n - 1] * (x[n - 1] - x[n - 2])) / 3;
  c[n + 1] = y[n - 1];
  return c;
}

/** Fills `c` from the node values `y`. */
export function fitUneven(y: Float64Array, c: Float64Array, knots: Float64Array, periodic: boolean): void {
  const n = y.length;
  const nodes = knots.subarray(2, 2 + n);
  if (!periodic) {
    c.set(coefficientsOf(nodes, y));
    return;
  }
  const period = knots[2 + n] - knots[2];
  const longX = new Float64Array(n + 2 * WRAPPED).map((_, i) => repeated(nodes, period, i - WRAPPED));
  const longY = longX.map((_, i) => repeated(y, 0, i - WRAPPED));
  c.set(coefficientsOf(longX, longY).subarray(WRAPPED, WRAPPED + c.length));
}

/**
 * Returns the cell of `u`, or the end cell that is nearest. Puts the four B-splines there, by the recurrence of Cox and
 * de Boor, and then their four derivatives, into `basis` from `at` on.
 */
export function locateUneven(u: number, knots: Float64Array, basis: Float64Array, at: number): number {
  let cell = 0;
  for (let last = knots.length - 6; cell < last; ) {
    const middle = (cell + last + 1) >> 1;
    if (u >= knots[middle + 2]) cell = middle;
    else last = middle - 1;
  }
  const k0 = knots[cell];
  const k1 = knots[cell + 1];
  const k2 = knots[cell + 2];
  const k3 = knots[cell + 3];
  const k4 = knots[cell + 4];
  const k5 = knots[cell + 5];
  // The linear and then the quadratic B-splines, each divided by the length on which it is not zero.
  const linear0 = (k3 - u) / ((k3 - k2) * (k3 - k1));
  const linear1 = (u - k2) / ((k3 - k2) * (k4 - k2));
  const quadratic0 = ((k3 - u) * linear0) / (k3 - k0);
  const quadratic1 = ((u - k1) * linear0 + (k4 - u) * linear1) / (k4 - k1);
  const quadratic2 = ((u - k2) * linear1) / (k5 - k2);
  basis[at] = (k3 - u) * quadratic0;
  basis[at + 1] = (u - k0) * quadratic0 + (k4 - u) * quadratic1;
  basis[at + 2] = (u - k1) * quadratic1 + (k5 - u) * quadratic2;
  basis[at + 3] = (u - k2) * quadratic2;
  basis[at + 4] = -3 * quadratic0;
  basis[at + 5] = 3 * (quadratic0 - quadratic1);
  basis[at + 6] = 3 * (quadratic1 - quadratic2);
  basis[at + 7] = 3 * quadratic2;
  return cell;
}
