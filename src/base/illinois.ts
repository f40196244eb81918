/** The Illinois rule: false position on a bracket, in which an end that is kept twice running has its value halved. */
class Illinois {
  private atFar = Number.NaN;
  private lastMoved?: "near" | "far";

  /** The function is at least zero at `near`, and negative or not known at `far`. */
  constructor(
    private near: number,
    private far: number,
    private atNear: number,
  ) {}

  get width(): number {
    return this.far - this.near;
  }

  /** How much the function changes across the bracket. */
  get span(): number {
    return this.atNear + Math.abs(this.atFar);
  }

  /** Narrows the bracket with the function's value at a point within it. */
  narrow(point: number, value: number): void {
    if (value >= 0) {
      if (this.lastMoved === "near") this.atFar /= 2;
      this.near = point;
      this.atNear = value;
      this.lastMoved = "near";
    } else {
      if (this.lastMoved === "far") this.atNear /= 2;
      this.far = point;
      this.atFar = value;
      this.lastMoved = "far";
    }
  }

  /** The point to try next: where the chord crosses zero, or failing that the middle. */
  next(): number {
    const { near, far, atNear, atFar } = this;
    const point = near + ((far - near) * atNear) / (atNear - atFar);
    return point > near && point < far ? point : (near + far) / 2;
  }
}

const TOLERANCE = 1e-10;
const MOST_ROUNDS = 100;
/** A value this small is rounding, in functions of order one. */
const NOISE = 1e-15;

/**
 * The point between `near` and `far` at which a function comes closest to zero. It is `atNear`, which is not negative,
 * at the first. If it is not negative at `far` either, that is the answer.
 */
export function rootBetween(near: number, far: number, atNear: number, valueAt: (point: number) => number): number {
  const bracket = new Illinois(near, far, atNear);
  let best = near;
  // A function that starts from zero may rise before it falls.
  let leastMiss = atNear > NOISE ? atNear : Infinity;
  for (let round = 0; round < MOST_ROUNDS && bracket.width > TOLERANCE; round++) {
    const point = round === 0 ? far : bracket.next();
    const value = valueAt(point);
    if (round === 0 && value >= 0) return far;
    if (Math.abs(value) < leastMiss) {
      best = point;
      leastMiss = Math.abs(value);
    }
    if (leastMiss <= TOLERANCE * bracket.span || leastMiss < NOISE) break;
    bracket.narrow(point, value);
  }
  return best;
}
