/** Counter-based random numbers: Threefry-2x32 with 20 rounds, keyed by the seed and counted by particle id. */

const ROTATIONS = new Int32Array([13, 15, 26, 6, 17, 29, 16, 24]);
const PARITY = 0x1bd11bda;

/** Encrypts the counter (c0, c1) under the key (k0, k1) into `out`. */
export function threefry(k0: number, k1: number, c0: number, c1: number, out: Uint32Array): void {
  let [older, newer, spare] = [k0, k1, k0 ^ k1 ^ PARITY];
  let a = (c0 + k0) | 0;
  let b = (c1 + k1) | 0;
  for (let group = 0; group < 5; group++) {
    for (let round = 0; round < 4; round++) {
      const by = ROTATIONS[(4 * group + round) & 7];
      a = (a + b) | 0;
      b = ((b << by) | (b >>> (32 - by))) ^ a;
    }
    const used = older;
    older = newer;
    newer = spare;
    spare = used;
    a = (a + older) | 0;
    b = (b + newer + group + 1) | 0;
  }
  out[0] = a;
  out[1] = b;
}

/** The random numbers of one particle at a time. */
export class Random {
  private readonly key: Int32Array;
  private readonly counter = new Int32Array(2);
  private readonly bits = new Uint32Array(2);
  private spare = Number.NaN;

  /** Streams of one seed are independent, so that a change of the positions' law leaves the velocities alone. */
  constructor(seed: number, stream: number) {
    this.key = Int32Array.of(seed % 2 ** 32, Math.floor(seed / 2 ** 32) | (stream << 24));
  }

  start(id: number): void {
    this.counter[0] = id;
    this.counter[1] = 0;
    this.spare = Number.NaN;
  }

  private draw(): void {
    threefry(this.key[0], this.key[1], this.counter[0], this.counter[1]++, this.bits);
  }

  /** Uniform between 0 and 1, and neither. */
  uniform(): number {
    this.draw();
    return (this.bits[0] + ((this.bits[1] >>> 12) + 0.5) * 2 ** -20) * 2 ** -32;
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const kept = this.spare;
    this.spare = Number.NaN;
    if (!Number.isNaN(kept)) return kept;
    for (;;) {
      this.draw();
      const u = (this.bits[0] + 0.5) * 2 ** -31 - 1;
      const v = (this.bits[1] + 0.5) * 2 ** -31 - 1;
      const s = u * u + v * v;
      if (s >= 1) continue;
      const stretch = Math.sqrt((-2 * Math.log(s)) / s);
      this.spare = v * stretch;
      return u * stretch;
    }
  }

  /** Gamma with unit scale and a shape of at least 1, by the method of Marsaglia and Tsang. */
  gamma(shape: number): number {
    const d = shape - 1 / 3;
    for (;;) {
      const n = this.normal();
      const v = (1 + n / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(this.uniform()) < (n * n) / 2 + d * (1 - v + Math.log(v))) return d * v;
    }
  }

  /** Fills `out` with a vector of the given length and a uniform direction. */
  direction(out: Float64Array, length: number): void {
    let squared = 0;
    for (let k = 0; k < out.length; k++) {
      out[k] = this.normal();
      squared += out[k] * out[k];
    }
    const stretch = length / Math.sqrt(squared);
    for (let k = 0; k < out.length; k++) out[k] *= stretch;
  }
}
