import { expect } from "vitest";
import { ADAPTER, succeed, summaryIn, workspace } from "../support/cli.js";

/** An example, as init writes it, runs to its end on the GPU with no warning. */
export async function expectCleanRun(name, count) {
  const folder = workspace();
  await succeed(folder, ["init", name]);
  await succeed(folder, ["run", `${name}.toml`, "--backend", "gpu", ...ADAPTER, "--set", `particles.count=${count}`]);
  expect(summaryIn(folder, "results", name)).toMatchObject({ warnings: [], particles: { total: count, failed: 0 } });
}
