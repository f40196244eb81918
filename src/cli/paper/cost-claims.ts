/** The paper's claims about the cost of AVF. */
import { grouped, short, total } from "../../base/numbers.js";
import { byMethod, groupsOf, nameOf, usesSav } from "./analysis.js";
import type { Measurements, TimingRun } from "./experiments.js";
import { countOf, type Finding, methodTable, verdictOf } from "./finding.js";
import type { RunStatus } from "./orbit.js";

const settingOf = ({ rule, h, value }: TimingRun): string => `h = ${rule === "eps" ? "eps" : h}, eps = 1/${1 / value}`;

export function cost(claim: string, timings: readonly TimingRun[]): Finding {
  const runs = groupsOf(timings, ({ rule }) => rule).flat();
  const avf = runs.filter(({ method }) => method === "avf");
  /** AVF's time over this run's. NaN if either failed. */
  const speedUp = (run: TimingRun): number => {
    const baseline = avf.find((other) => settingOf(other) === settingOf(run));
    return baseline ? baseline.seconds / run.seconds : Number.NaN;
  };
  const timed = runs.filter((run) => usesSav(run) && Number.isFinite(speedUp(run)));
  const ranges = byMethod(timed).map((group) => {
    const ratios = group.map(speedUp);
    return `${short(Math.min(...ratios))} to ${short(Math.max(...ratios))} times as long as ${nameOf(group[0].method)}`;
  });
  return {
    claim,
    verdict: verdictOf(timed.map((run) => speedUp(run) > 1)),
    measured: `AVF reaches the end in ${countOf(avf.map(({ failed }) => !failed))} runs, and then takes ${ranges.join(", ")}. The table has milliseconds.`,
    evidence: methodTable(runs, settingOf, ([{ failed, seconds }]) => (failed ? "failed" : short(1000 * seconds))),
  };
}

const unconvergedIn = (runs: readonly RunStatus[]): string => grouped(total(runs.map((run) => run.unconverged)));

export function nonConvergence(claim: string, { energy, errors, timings }: Measurements): Finding {
  const experiments = Object.entries({ energy, "global error": errors, "CPU time": timings });
  const groups = experiments.flatMap(([experiment, all]) => {
    const implicit = all.filter(({ method }) => method === "avf" || method === "trapezoidal");
    const byProblemAndMethod = groupsOf(implicit, ({ problem, method }) => `${problem.number} ${method}`);
    return byProblemAndMethod.map((runs) => ({ experiment, runs }));
  });
  const implicitRuns = groups.flatMap(({ runs }) => runs);
  const particles = implicitRuns.filter(({ problem }) => problem.kind === "particle");
  const oscillators = implicitRuns.filter(({ problem }) => problem.kind === "oscillator");
  const missedTolerance = particles.map(({ unconverged }) => unconverged > 0);
  return {
    claim,
    verdict: verdictOf([missedTolerance.includes(true)]),
    measured:
      `On Problems 4 and 5, ${unconvergedIn(particles)} steps of AVF did not converge, in ${countOf(missedTolerance)} runs. ` +
      `${particles.filter(({ failed }) => failed).length} runs failed, and took no further step. The iteration diverges where h |B| exceeds 2. ` +
      `On Problems 1 to 3, ${unconvergedIn(oscillators)} steps of AVF and ITO2 did not converge.`,
    evidence: {
      head: ["", "method", "steps done", "unconverged steps", "failed runs"],
      rows: groups.map(({ experiment, runs }) => [
        `Problem ${runs[0].problem.number}, ${experiment}`,
        nameOf(runs[0].method),
        grouped(total(runs.map(({ steps }) => steps))),
        unconvergedIn(runs),
        countOf(runs.map(({ failed }) => failed)),
      ]),
    },
  };
}
