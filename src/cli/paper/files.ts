/** What `gyrosav paper` writes. */
import { usesSav } from "./analysis.js";
import type { Measurements } from "./experiments.js";
import type { Finding } from "./finding.js";
import type { RunStatus } from "./orbit.js";
import { renderPaper } from "./page.js";
import type { Case } from "./problems.js";

export const PAPER_FILES = ["energy.csv", "errors.csv", "timing.csv", "claims.csv", "paper.html"] as const;

type Row = Readonly<Record<string, string | number | boolean>>;

/** A number that is not defined is an empty cell. */
function cellOf(value: Row[string]): string {
  if (typeof value === "string" && /[",]/.test(value)) return `"${value.replaceAll('"', '""')}"`;
  return Number.isNaN(value) ? "" : `${value}`;
}

function csv(rows: readonly Row[]): string {
  return [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.map(cellOf).join(",")}\n`).join("");
}

function rowOf({ problem, value, method, steps, unconverged, failed }: Case & RunStatus, columns: Row): Row {
  return {
    problem: problem.number,
    parameter: problem.parameter,
    value,
    method,
    ...columns,
    steps,
    unconverged_steps: unconverged,
    failed,
  };
}

export function paperFiles(
  measurements: Measurements,
  findings: readonly Finding[],
): Record<(typeof PAPER_FILES)[number], string> {
  const { energy, errors, timings } = measurements;
  const energyRows = energy.flatMap((run) =>
    run.t.map((t, k) =>
      rowOf(run, { t, modified_error: usesSav(run) ? run.modified[k] : Number.NaN, physical_error: run.physical[k] }),
    ),
  );
  return {
    "energy.csv": csv(energyRows),
    "errors.csv": csv(errors.map((run) => rowOf(run, { h: run.h, global_error: run.error }))),
    "timing.csv": csv(timings.map((run) => rowOf(run, { step_rule: run.rule, h: run.h, seconds: run.seconds }))),
    "claims.csv": csv(findings.map(({ claim, verdict, measured }) => ({ claim, verdict, measured }))),
    "paper.html": renderPaper(measurements, findings),
  };
}
