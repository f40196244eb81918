/** The Illinois rule: false position on a bracket, in which an end that is kept twice running has its value halved. */
export class Illinois {
  private lastMoved?: "near" | "far";

  /** The function is at least zero at `near`, and negative or not known at `far`. */
  constructor(
    private near: number,
    private far: number,
    private atNear: number,
    private atFar = Number.NaN,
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
