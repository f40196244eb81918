/** Prints the speed of each method on this machine, as a Markdown table. */

import { grouped, short } from "../base/numbers.js";
import { createApi } from "../library/api.js";
import type { EngineOptions } from "../library/engines.js";
import { measureRate, scenarioOf, WORKLOADS } from "../library/examples/workloads.js";
import { nodePlatform } from "../node/platform.js";
import { METHOD_NAMES, METHODS } from "../physics/methods/methods.js";

const EXPLICIT = METHOD_NAMES.filter((name) => METHODS[name].steps["full-orbit"]?.shader);

export async function benchCommand({ quick, ...options }: EngineOptions & { quick?: boolean }): Promise<number> {
  const api = createApi(nodePlatform());
  const trial = scenarioOf(WORKLOADS[0], { count: 1, steps: 1, method: "s2-sav", precision: "single" });
  const { backend, adapter, notes } = (await api.run(trial, options)).summary;
  const count = adapter.software ? 2 ** 14 : 2 ** 20;
  const precisions = backend === "gpu" ? (["single", "mixed"] as const) : (["mixed"] as const);
  const columns = WORKLOADS.slice(0, quick ? 1 : undefined).flatMap((workload) =>
    precisions.map((precision) => ({ workload, precision })),
  );
  const heads = columns.map(({ workload, precision }) =>
    backend === "gpu" ? `${workload.name}, ${precision}` : workload.name,
  );
  const line = (first: string, cells: string[]): void =>
    console.log(`| ${[first.padEnd(12), ...cells.map((cell, k) => cell.padStart(heads[k].length))].join(" | ")} |`);

  for (const note of notes) console.error(`note: ${note}`);
  const kind = backend === "gpu" && adapter.software ? " (a software GPU)" : "";
  console.log(`Million particle-steps a second on ${adapter.name}${kind}, with ${grouped(count)} particles:\n`);
  line("method", heads);
  line(
    "-".repeat(12),
    heads.map((head) => `${"-".repeat(head.length - 1)}:`),
  );
  for (const method of quick ? (["s2-sav", "s4-sav", "boris"] as const) : EXPLICIT) {
    const cells: string[] = [];
    for (const { workload, precision } of columns)
      cells.push(short((await measureRate(api, workload, { count, method, precision }, options)) / 1e6));
    line(method, cells);
  }
  return 0;
}
