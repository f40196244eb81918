/**
 * The statistics of some particles at one time, as a list that can be merged with another. The GPU writes the same list.
 * These come first; then the weighted means of x[d] and v[d]; then their weighted sums of squared deviations.
 */
export const SAMPLE = {
  // Sums.
  active: 0,
  lost: 1,
  failed: 2,
  activeWeight: 3,
  lostWeight: 4,
  activeWeightSquared: 5,
  lostWeightSquared: 6,
  // Maxima over the active particles.
  modifiedMaxError: 7,
  physicalMaxError: 8,
  maxKinetic: 9,
  maxGyrofrequency: 10,
  // Weighted means over the active particles.
  kinetic: 11,
  modified: 12,
  physical: 13,
  modifiedMeanError: 14,
  physicalMeanError: 15,
  means: 16,
} as const;

export const sampleLength = (dimension: number): number => SAMPLE.means + 4 * dimension;

/** Adds the sample that starts at `other[at]` to `into`, by the pairwise rule of Chan, Golub and LeVeque. */
export function mergeSample(into: Float64Array, other: ArrayLike<number>, at = 0): void {
  const components = (into.length - SAMPLE.means) / 2;
  const own = into[SAMPLE.activeWeight];
  const added = other[at + SAMPLE.activeWeight];
  for (let k = 0; k < SAMPLE.modifiedMaxError; k++) into[k] += other[at + k];
  for (let k: number = SAMPLE.modifiedMaxError; k < SAMPLE.kinetic; k++) into[k] = Math.max(into[k], other[at + k]);
  if (added === 0) return;
  const share = added / (own + added);
  for (let k: number = SAMPLE.kinetic; k < SAMPLE.means + components; k++) {
    const gap = other[at + k] - into[k];
    into[k] += share * gap;
    if (k >= SAMPLE.means) into[k + components] += other[at + k + components] + own * share * gap * gap;
  }
}

/** What an engine reports at one time. */
export interface Observation {
  readonly sample: Float64Array;
  /** The counters of all histograms, one after another. */
  readonly counters: Float64Array;
}

export function weighObservation({ sample, counters }: Observation, unit: number): void {
  sample[SAMPLE.activeWeight] *= unit;
  sample[SAMPLE.lostWeight] *= unit;
  sample[SAMPLE.activeWeightSquared] *= unit * unit;
  sample[SAMPLE.lostWeightSquared] *= unit * unit;
  for (let k = (sample.length + SAMPLE.means) / 2; k < sample.length; k++) sample[k] *= unit;
  for (let k = 0; k < counters.length; k++) counters[k] *= unit;
}

/** The confined share of the weight that has not failed, and its standard error. */
export function confinement(sample: Float64Array): { fraction: number; standardError: number } {
  const weight = sample[SAMPLE.activeWeight] + sample[SAMPLE.lostWeight];
  const fraction = sample[SAMPLE.activeWeight] / weight;
  const spread =
    sample[SAMPLE.activeWeightSquared] * (1 - fraction) ** 2 + sample[SAMPLE.lostWeightSquared] * fraction ** 2;
  return { fraction, standardError: Math.sqrt(spread) / weight };
}
