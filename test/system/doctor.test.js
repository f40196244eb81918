// Each self-test compiles its own kernels.
import { expect, test, vi } from "vitest";
import { runSelfTest, SELF_TESTS } from "../../src/cli/self-tests.js";
import { openDevice } from "../../src/node/adapters.js";
import { ADAPTER, gyrosav, succeed, withFault, workspace } from "../support/cli.js";
import { REWRITES } from "../support/rewrites.js";
import { GPU } from "../support/runs.js";

test("doctor tests the adapters, and sees a broken one", async () => {
  expect((await succeed(workspace(), ["doctor"])).stdout).toContain(
    "mixed self-test passed (any B, a table and a wall)",
  );
  expect(await gyrosav(workspace(), ["doctor", ...ADAPTER], withFault("folded-arithmetic"))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("mixed self-test FAILED"),
  });
});

test.each([
  ["fused-arithmetic", "mixed"],
  ["wrong-table", "single"],
  ["blind-walls", "single"],
])("the general self-test sees %s", async (fault, precision) => {
  const { device, release } = await openDevice(GPU.adapter);
  const create = device.createShaderModule.bind(device);
  vi.spyOn(device, "createShaderModule").mockImplementation(({ code }) => create({ code: REWRITES[fault](code) }));
  const general = SELF_TESTS.findLast((selfTest) => selfTest.precision === precision);
  const result = await runSelfTest(general, device).finally(release);
  expect(result).toEqual({ passed: false, text: expect.stringContaining("orbits within") });
});
