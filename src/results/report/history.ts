/** The figures of a run's time series. */
import { grouped } from "../../base/numbers.js";
import { confinement, SAMPLE } from "../../engines/sample.js";
import { isSav, METHODS } from "../../physics/methods/methods.js";
import type { Outcome } from "../../study/run/outcome.js";
import type { Markup } from "./markup.js";
import { figure } from "./page.js";
import { linePlot } from "./plot/line-plot.js";
import type { Axis } from "./plot/scale.js";
import { MOST_LINE_POINTS } from "./plot/series.js";
import { inUnit, labelOf, unitFor } from "./units.js";

function timeAxis({ about, findings }: Outcome): { axis: Axis; t: Float64Array } {
  const times = findings.series.map(({ time }) => time);
  const unit = unitFor(about, "time", [times]);
  return { axis: { label: labelOf("time", unit) }, t: inUnit(times, unit) };
}

export function thinningNote({ findings: { series } }: Outcome): string | false {
  const note = `The ${grouped(series.length)} times are thinned to the extremes of short stretches; series.csv has them all.`;
  return series.length > MOST_LINE_POINTS && note;
}

export function energyFigure(outcome: Outcome): Markup {
  const { about, findings } = outcome;
  const { axis, t } = timeAxis(outcome);
  const { method } = about.scenario.integrator;
  const column = (k: number): number[] =>
    findings.series.map(({ sample }) => (sample[SAMPLE.activeWeight] > 0 ? sample[k] : Number.NaN));
  const plot = (title: string, mean: number, worst: number): string => {
    const y = column(worst);
    // With nothing but zeros, a linear axis can at least show them.
    const log = y.some((error) => error > 0);
    const style = t.length <= 12 ? "both" : "line";
    return linePlot({
      title,
      x: axis,
      y: { label: "relative error", log, range: log ? undefined : [-0.05, 1] },
      series: [
        { name: "worst", x: t, y, style, color: 1 },
        { name: "mean", x: t, y: column(mean), style, color: 0 },
      ],
      height: 320,
      ifEmpty: "no active particle",
    });
  };
  const sav = isSav(METHODS[method]);
  const physical = plot("Physical energy", SAMPLE.physicalMeanError, SAMPLE.physicalMaxError);
  return figure(
    sav ? [plot("Modified energy", SAMPLE.modifiedMeanError, SAMPLE.modifiedMaxError), physical] : [physical],
    [
      "Each active particle's error, relative to the larger of its initial energy and its kinetic energy.",
      sav
        ? "The method conserves the modified energy, so that error is rounding. The physical energy shows how well the step resolves the motion."
        : `${method} has no auxiliary variable, and so no modified energy.`,
      "A logarithmic axis leaves out errors of exactly zero.",
      thinningNote(outcome),
    ],
  );
}

export function confinedPlot(outcome: Outcome): string {
  const { axis, t } = timeAxis(outcome);
  const confined = outcome.findings.series.map(({ sample }) => confinement(sample));
  const [y, spread] = (["fraction", "standardError"] as const).map((key) => confined.map((row) => row[key]));
  const constant = y.every((fraction) => !(fraction > 0 && fraction < 1));
  return linePlot({
    title: "Confined fraction",
    x: axis,
    y: { label: "confined fraction", range: constant ? [-0.05, 1.05] : undefined },
    series: [{ x: t, y, spread, style: t.length <= 12 ? "both" : "line" }],
    height: 320,
    ifEmpty: "every particle failed",
  });
}
