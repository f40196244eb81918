import { expect, test } from "vitest";
import { run } from "../../dist/node.js";
import { CPU, GPU, largest } from "../support/runs.js";

test.each([30, 80])("a histogram keeps weights exp(-E/T) out to %i T", async (last) => {
  const count = 3000;
  const energies = Array.from({ length: count }, (_, i) => (last * (i + 0.5)) / count);
  const particles = {
    position: new Float64Array(3 * count),
    velocity: energies.flatMap((energy) => [Math.sqrt(2 * energy), 0, 0]),
    weight: energies.map((energy) => 1e12 * Math.exp(-energy)),
  };
  const scenario = {
    units: "normalized",
    time: { step: 0.1, steps: 0 },
    diagnostics: { histogram: [{ of: "energy", range: [0, last], bins: 30 }] },
  };
  // A geometric series of 100 terms.
  const exact = (bin) => (particles.weight[100 * bin] * Math.expm1(-last / 30)) / Math.expm1(-last / count);
  for (const options of [CPU, GPU]) {
    const [{ counts }] = (await run(scenario, { ...options, particles })).histograms;
    expect(counts).toHaveLength(30);
    expect(largest(counts.map((sum, bin) => sum / exact(bin) - 1))).toBeLessThan(1e-4);
  }
});

test("weights beyond the range of float32 are warned of on the GPU", async () => {
  const particles = { position: new Float64Array(9), velocity: new Float64Array(9).fill(1), weight: [1, 1, 1e-50] };
  const scenario = { units: "normalized", time: { step: 0.1, steps: 0 } };
  expect((await run(scenario, { ...GPU, particles })).summary.warnings.join()).toContain("1 weight(s)");
  expect((await run(scenario, { ...CPU, particles })).summary.warnings).toEqual([]);
});
