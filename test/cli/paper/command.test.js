// test/system/paper.test.js runs the experiments.
import { expect, test } from "vitest";
import { gyrosav, text, workspace } from "../../support/cli.js";

test.each([
  [["--out", "."], /already holds results \(errors\.csv\).*--force/],
  [["--out", "errors.csv", "--force"], /This is a file/],
])("gyrosav paper %j is refused, and replaces nothing", async (flags, message) => {
  const folder = workspace({ "errors.csv": "mine" });
  const { status, stderr } = await gyrosav(folder, ["paper", "--quick", ...flags]);
  expect([status, text(folder, "errors.csv")]).toEqual([2, "mine"]);
  expect(stderr).toMatch(message);
});
