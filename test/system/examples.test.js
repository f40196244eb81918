import { expect, test } from "vitest";
import { EXAMPLES } from "../../src/library/examples/examples.js";
import { ADAPTER, succeed, summaryIn, workspace } from "../support/cli.js";

test.each(EXAMPLES)("$name runs from init to its end on the GPU, with no warning", async ({ name }) => {
  const folder = workspace();
  await succeed(folder, ["init", name]);
  await succeed(folder, ["run", `${name}.toml`, "--backend", "gpu", ...ADAPTER, "--set", "particles.count=500"]);
  expect(summaryIn(folder, "results", name)).toMatchObject({ warnings: [], particles: { total: 500, failed: 0 } });
});
