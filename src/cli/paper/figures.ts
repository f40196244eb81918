/** The paper's figures, from the measurements. */
import { grouped } from "../../base/numbers.js";
import { METHODS, type MethodName } from "../../physics/methods/methods.js";
import type { Markup } from "../../results/report/markup.js";
import { figure } from "../../results/report/page.js";
import { linePlot } from "../../results/report/plot/line-plot.js";
import { type Axis, extentOf, padded } from "../../results/report/plot/scale.js";
import type { Series } from "../../results/report/plot/series.js";
import { byMethod, groupsOf, nameOf, ROUNDING_ERROR, settingOf, usesSav } from "./analysis.js";
import { type EnergyRun, type ErrorRun, TIMED_END, type TimingRun } from "./experiments.js";
import { type Case, LONG_STEP } from "./problems.js";

const COLORS: Partial<Record<MethodName, number>> = {
  "e2-sav": 0,
  "s2-sav": 0,
  avf: 1,
  "s4-sav": 2,
  boris: 3,
  trapezoidal: 3,
  "s6-sav": 4,
  "s1-sav": 7,
};

const PANEL = { width: 368, height: 300 } as const;

/** AVF often coincides with the other baseline, which is therefore dashed. */
const styleOf = (run: Case): Pick<Series, "name" | "color" | "dashed"> => ({
  name: nameOf(run.method),
  color: COLORS[run.method],
  dashed: run.method === "boris" || run.method === "trapezoidal",
});

/** One range for the panels of a figure, so that they can be compared. */
function sharedAxis(label: string, values: readonly ArrayLike<number>[]): Axis {
  return { label, log: true, range: padded(extentOf(values, true) ?? [0.1, 1], true) };
}

/** A line for each method. */
function curves<T extends Case>(runs: readonly T[], x: (run: T) => number, y: (run: T) => number): Series[] {
  return byMethod(runs).map((group) => ({
    ...styleOf(group[0]),
    x: group.map(x),
    y: group.map(y),
    style: "both",
  }));
}

/** The runs are of one problem. */
export function energyFigure(runs: readonly EnergyRun[], energy: "modified" | "physical"): Markup {
  const y = sharedAxis(
    `error of the ${energy} energy`,
    runs.map((run) => run[energy]),
  );
  const plots = groupsOf(runs, settingOf).map((group) => {
    const series = group.map((run) => ({ ...styleOf(run), x: run.t, y: run[energy] }));
    return linePlot({ ...PANEL, title: settingOf(group[0]), x: { label: "t" }, y, series });
  });
  const caption =
    energy === "modified"
      ? `The paper's figure: the relative error of the modified energy, with h = ${LONG_STEP}. The baselines have no auxiliary variable, so theirs is the physical energy. Each point is the largest error in ${grouped(Math.round(runs[0].t[0] / LONG_STEP))} steps.`
      : "The same runs, with every method judged by the physical energy. The paper has no such figure.";
  return figure(plots, [caption], 3);
}

/** A line with the slope of each SAV method's order, just under its last point above rounding. */
function slopeGuides(runs: readonly ErrorRun[]): Series[] {
  return byMethod(runs.filter(usesSav)).map((group, k) => {
    const anchor = group.findLast(({ error }) => error > ROUNDING_ERROR) ?? group[0];
    const x = [group[0].h, group[group.length - 1].h];
    const y = x.map((h) => (anchor.error / 3) * (h / anchor.h) ** METHODS[anchor.method].order);
    return { name: k === 0 ? "order" : undefined, x, y, color: "ink", weight: 0.6, dashed: true, backdrop: true };
  });
}

/** The runs are of one problem. */
export function errorFigure(runs: readonly ErrorRun[]): Markup {
  const y = sharedAxis("global error", [runs.map(({ error }) => error)]);
  const plots = groupsOf(runs, settingOf).map((group) => {
    const series = [
      ...curves(
        group,
        ({ h }) => h,
        ({ error }) => error,
      ),
      ...slopeGuides(group),
    ];
    return linePlot({ ...PANEL, title: settingOf(group[0]), x: { label: "h", log: true }, y, series });
  });
  const failures = runs.filter(({ failed }) => failed).length;
  const caption = "The global error at T = 1. Thin dashed lines have the slopes of the SAV methods' claimed orders.";
  return figure(plots, [caption, failures > 0 && `Runs that failed are left out: ${failures}.`], 3);
}

export function timingFigure(runs: readonly TimingRun[]): Markup {
  const y = sharedAxis("CPU time (ms)", [runs.map(({ seconds }) => 1000 * seconds)]);
  const plots = groupsOf(runs, ({ rule }) => rule).map((group) => {
    const series = curves(
      group,
      ({ value }) => value,
      ({ seconds }) => 1000 * seconds,
    );
    const title = `h = ${group[0].rule === "eps" ? "eps" : group[0].h}`;
    return linePlot({ title, x: { label: "eps", log: true }, y, series });
  });
  return figure(plots, [
    `The median time for one orbit of Problem 5 to reach T = ${TIMED_END}, on one thread. The paper states neither h nor T for this figure, so it is drawn for a fixed step and for one that resolves the gyration.`,
    `Runs that failed are left out: ${runs.filter(({ failed }) => failed).length}.`,
  ]);
}
