/**
 * How a batch's weights are counted in its histograms. WGSL can add only whole numbers atomically, so a counter is a
 * 64-bit fixed-point sum, which is the same in any order. To keep small weights beside large ones, each band of 16
 * octaves below the heaviest has a counter of its own.
 */
export const OCTAVES_IN_A_BAND = 16;
/** The heaviest weight of a band is counted as 2^this units, or up to twice that. */
export const UNIT_BITS = 30;

export interface WeightBands {
  readonly bands: number;
  /** The heaviest weight is 2^this, or up to twice that. */
  readonly topOctave: number;
}

export const UNWEIGHTED: WeightBands = { bands: 1, topOctave: 0 };

/** Below this a float32 is subnormal, and a GPU may take it for zero. */
const LIGHTEST = 2 ** -126;

export function bandsFor(weights: Float32Array): WeightBands {
  let heaviest = LIGHTEST;
  let lightest = Infinity;
  for (let i = 0; i < weights.length; i++) {
    if (weights[i] > heaviest) heaviest = weights[i];
    if (weights[i] < lightest && weights[i] >= LIGHTEST) lightest = weights[i];
  }
  const topOctave = Math.min(Math.floor(Math.log2(heaviest)), 127);
  const octaves = Math.max(topOctave - Math.floor(Math.log2(lightest)), 0);
  return { bands: Math.floor(octaves / OCTAVES_IN_A_BAND) + 1, topOctave };
}

/** The sums that a tally holds, in units of 2^topOctave. */
export function sumsIn(tally: Uint32Array, counters: number, { bands }: WeightBands, weighted: boolean): Float64Array {
  const sums = new Float64Array(counters);
  for (let band = 0; band < bands; band++) {
    const unit = weighted ? 2 ** (-UNIT_BITS - OCTAVES_IN_A_BAND * band) : 1;
    for (let k = 0, at = 2 * band; k < counters; k++, at += 2 * bands) {
      sums[k] += (tally[at] + 2 ** 32 * tally[at + 1]) * unit;
    }
  }
  return sums;
}
