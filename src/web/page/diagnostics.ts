/** The right panel: the plots that suit the scenario, the CPU check's verdict, and the run's warnings and notes. */
import { grouped, short, total } from "../../base/numbers.js";
import type { Description, Readings } from "../shared/protocol.js";
import { element, part } from "./dom.js";
import { confinementPlot, distributionPlot, energyPlot, type Plot } from "./plots.js";

const counted = (count: number, noun: string): string[] =>
  count > 0 ? [`${grouped(count)} ${noun}${count > 1 ? "s" : ""}`] : [];

function verdictOf({ methods }: Description, readings: readonly Readings[]): (Node | string)[] {
  const checks = readings.map(({ check }) => check);
  const sampled = total(checks.map((check) => check.sampled));
  if (sampled === 0) return [element("b", {}, "CPU check pending"), "It repeats the first and last steps in float64."];
  const failing = methods.filter((_, k) => !checks[k].passed);
  const heading = failing.length > 0 ? `✕ CPU check FAILED for ${failing.join(" and ")}` : "✓ CPU check passed";
  const worst = Math.max(...checks.map((check) => check.maxError));
  return [
    element("b", { className: failing.length > 0 ? "failed" : "passed" }, heading),
    `${counted(sampled, "window")}, largest error ${short(worst)} (limit ${short(checks[0].tolerance)})`,
    failing.length > 0 ? ". Do not trust this run: try another GPU, or the command line's CPU backend." : "",
  ];
}

export class Diagnostics {
  private plots: Plot[] = [];
  private description?: Description;
  private readings: readonly Readings[] = [];
  private remarks = "";

  show(description: Description): void {
    this.description = description;
    this.readings = [];
    this.redraw();
  }

  /** Builds the plots afresh, as a new theme needs. */
  redraw(): void {
    const { description } = this;
    if (!description) return;
    for (const { chart } of this.plots) chart.dispose();
    const { hasWalls, distributions } = description;
    this.plots = [
      energyPlot(description),
      ...(hasWalls ? [confinementPlot(description)] : []),
      ...distributions.slice(0, hasWalls ? 1 : 2).map((_, k) => distributionPlot(description, k)),
    ];
    part("div", "plots").replaceChildren(...this.plots.map(({ chart }) => chart.section));
    this.update(this.readings);
  }

  update(readings: readonly Readings[]): void {
    if (!this.description || readings.length === 0) return;
    this.readings = readings;
    for (const plot of this.plots) plot.update(readings);
    part("div", "verdict").replaceChildren(...verdictOf(this.description, readings));
    this.showRemarks(
      [...new Set(readings.flatMap(({ warnings }) => warnings))],
      [...new Set([...this.description.notes, ...readings[0].notes])],
      readings[0].particles.failed,
    );
  }

  private showRemarks(warnings: readonly string[], notes: readonly string[], failed: number): void {
    const heading = [
      ...counted(failed, "failed particle"),
      ...counted(warnings.length, "warning"),
      ...counted(notes.length, "note"),
    ].join(", ");
    const remarks = JSON.stringify([heading, warnings, notes]);
    if (remarks === this.remarks) return;
    this.remarks = remarks;
    const details = part("details", "remarks");
    details.hidden = heading === "";
    details.replaceChildren(
      element("summary", { className: warnings.length + failed > 0 ? "warning" : "" }, heading),
      element(
        "ul",
        {},
        ...warnings.map((text) => element("li", { className: "warning" }, text)),
        ...notes.map((text) => element("li", {}, text)),
      ),
    );
  }
}
