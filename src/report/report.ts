import { summaryOf } from "../results/summary.js";
import type { Outcome } from "../run/outcome.js";

/** The text of report.html. */
export function renderReport(outcome: Outcome): string {
  return `<!doctype html><p>CPU check passed: ${summaryOf(outcome).check.passed}</p>`;
}
