// Each call compiles and runs its self-tests on both software adapters.
import { expect, test } from "vitest";
import { gyrosav, succeed, withFault, workspace } from "../support/cli.js";

test("doctor tests the adapters, and sees a broken one", async () => {
  expect((await succeed(workspace(), ["doctor"])).stdout).toContain("mixed self-test passed");
  expect(await gyrosav(workspace(), ["doctor"], withFault("folded-arithmetic"))).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("mixed self-test FAILED"),
  });
});
