// Whole runs under a compiler that fuses products into sums.
import { expect, test, vi } from "vitest";
import { run } from "../../dist/node.js";
import { openDevice } from "../../src/node/adapters.js";
import { fusedKernels, unguarded } from "../support/fusion.js";
import { ANHARMONIC, cloud, GPU } from "../support/runs.js";

const SCENARIO = {
  units: "normalized",
  field: [ANHARMONIC],
  particles: cloud(32),
  integrator: { method: "s2-sav", precision: "mixed" },
  time: { step: 0.02, steps: 2000 },
  diagnostics: { every: 500, histogram: [], trajectories: { particles: 0 } },
};

async function energyError(rewrite) {
  const { device, release } = await openDevice(GPU.adapter);
  const create = device.createShaderModule.bind(device);
  const spy = vi.spyOn(device, "createShaderModule").mockImplementation(({ code }) => create({ code: rewrite(code) }));
  try {
    const { summary } = await run(SCENARIO, { device });
    expect(summary.check.passed).toBe(true);
    return summary.energy.modifiedMaxRelError;
  } finally {
    spy.mockRestore();
    release();
  }
}

test("fusion costs the modified energy nothing, where unguarded operands lose over 100 times", async () => {
  const guarded = await energyError(fusedKernels);
  const exposed = await energyError((code) => fusedKernels(unguarded(code)));
  expect(guarded).toBeLessThan(2e-12);
  expect(exposed).toBeGreaterThan(100 * guarded);
});
