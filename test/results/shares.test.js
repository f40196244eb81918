import { describe, expect, test } from "vitest";
import { Random } from "../../src/physics/sources/random.js";
import { shareInterval, shareText } from "../../src/results/shares.js";

const equal = (count, weight = 1) => ({ weight: count * weight, weightSquared: count * weight ** 2 });

// From scipy.stats.beta.ppf.
test.each([
  [0, 50, 0.0, 0.0711217],
  [50, 50, 0.928878, 1.0],
  [1, 50, 0.000506228, 0.10647],
  [3, 20, 0.0320709, 0.378927],
  [25, 50, 0.355273, 0.644727],
  [274, 3000, 0.0812602, 0.102211],
  [2, 1000000000, 2.42209e-10, 7.22469e-9],
])("%d of %d has Clopper and Pearson's interval, whatever the one weight", (k, n, low, high) => {
  for (const weight of [1, 3e17]) {
    const found = shareInterval(equal(k, weight), equal(n - k, weight), weight);
    expect(Math.abs(found[0] - low)).toBeLessThan(0.01 * (high - low));
    expect(Math.abs(found[1] - high)).toBeLessThan(0.01 * (high - low));
  }
});

describe("the interval holds the true share in 95% of seeded ensembles", () => {
  const TRIALS = 1000;
  const tail = (E) => (Math.exp(-E) - Math.exp(-10)) / (1 - Math.exp(-10));

  // A particle has a uniform number u, which gives its weight and its chance of being lost.
  test.each([
    ["equal weights, rare losses", 50, () => 1, () => 0.01, 0.01],
    ["equal weights, half lost", 50, () => 1, () => 0.5, 0.5],
    ["equal weights, nearly all lost", 50, () => 1, () => 0.97, 0.97],
    ["weights over four decades", 200, (u) => 1e4 ** u, () => 0.02, 0.02],
    ["weights with a power-law tail", 500, (u) => (1 - u) ** -0.7, () => 0.01, 0.01],
    ["the light tail of a Maxwellian lost", 300, (u) => Math.exp(-10 * u), (u) => Number(u > 0.3), tail(3)],
    // About eight particles have a tenth of the weight. An effective count, 800 here, hides them.
    ["only the few heavy ones lost", 4000, (u) => (u < 0.002 ? 50 : 1), (u) => (u < 0.002 ? 0.1 : 0), 0.01 / 1.098],
    ["only the few heavy ones kept", 1000, (u) => (u < 0.01 ? 100 : 1), (u) => (u < 0.01 ? 0.8 : 1), 1.79 / 1.99],
  ])("with %s", (_, count, weightOf, chanceOf, truth) => {
    const random = new Random(1, 0);
    let held = 0;
    for (let trial = 0; trial < TRIALS; trial++) {
      random.start(trial);
      const lost = equal(0);
      const kept = equal(0);
      let largest = 0;
      for (let i = 0; i < count; i++) {
        const u = random.uniform();
        const weight = weightOf(u);
        const chance = chanceOf(u);
        const fate = chance > 0 && random.uniform() < chance ? lost : kept;
        fate.weight += weight;
        fate.weightSquared += weight ** 2;
        largest = Math.max(largest, weight);
      }
      const [low, high] = shareInterval(lost, kept, largest);
      if (low <= truth && truth <= high) held++;
    }
    expect(held / TRIALS).toBeGreaterThanOrEqual(0.95);
  });
});

test("with many losses and uneven weights, the interval is 1.96 standard errors each way", () => {
  // Half have the weight 1 and half 3, and a tenth of each is lost.
  const sums = (count) => ({ weight: 2 * count, weightSquared: 5 * count });
  const [low, high] = shareInterval(sums(1e5), sums(9e5), 3);
  const standardError = Math.sqrt(5e6 * 0.1 * 0.9) / 2e6;
  expect((high - low) / 2 / standardError).toBeCloseTo(1.96, 1);
});

test.each([
  [1, [0.92916, 1], "1", "0.929 to 1"],
  [0.908667, [0.89778, 0.91873], "0.909", "0.898 to 0.919"],
  [0.9999996, [0.91234, 0.99999991], "0.9999996", "0.912 to 0.99999991"],
  [2.14e-9, [0, 0.1034], "2.1e-9", "0 to 0.1"],
])("%d is written to the digits of its interval, and never rounded to 0 or 1", (share, interval, value, range) => {
  expect(shareText(share, interval)).toEqual({ value, range });
});
