/** The paper's claims about the cost of AVF. */
import { grouped, short, total } from "../../base/numbers.js";
import { bySav, groupsOf, nameOf } from "./analysis.js";
import type { Measurements, TimingRun } from "./experiments.js";
import { type Finding, methodTable, tally, verdictOf } from "./finding.js";
import type { Passage } from "./orbit.js";

const settingOf = ({ rule, h, value }: TimingRun): string => `h = ${rule === "eps" ? "eps" : h}, eps = 1/${1 / value}`;

export function cost(claim: string, timings: readonly TimingRun[]): Finding {
  const runs = groupsOf(timings, ({ rule }) => rule).flat();
  const avf = runs.filter(({ method }) => method === "avf");
  const ratio = (run: TimingRun): number =>
    (avf.find((other) => settingOf(other) === settingOf(run))?.seconds ?? Number.NaN) / run.seconds;
  const timed = runs.filter((run) => bySav(run) && Number.isFinite(ratio(run)));
  const ranges = groupsOf(timed, ({ method }) => method).map((own) => {
    const ratios = own.map(ratio);
    return `${short(Math.min(...ratios))} to ${short(Math.max(...ratios))} times as long as ${nameOf(own[0].method)}`;
  });
  return {
    claim,
    verdict: verdictOf(timed.map((run) => ratio(run) > 1)),
    measured: `AVF reaches the end in ${tally(avf.map(({ failed }) => !failed))} runs, and then takes ${ranges.join(", ")}. The table has milliseconds.`,
    evidence: methodTable(runs, settingOf, ([{ failed, seconds }]) => (failed ? "failed" : short(1000 * seconds))),
  };
}

const unconvergedIn = (runs: readonly Passage[]): string => grouped(total(runs.map((run) => run.unconverged)));

export function nonConvergence(claim: string, { energy, errors, timings }: Measurements): Finding {
  const experiments = Object.entries({ energy, "global error": errors, "CPU time": timings });
  const groups = experiments.flatMap(([experiment, runs]) =>
    groupsOf(
      runs.filter(({ method }) => method === "avf" || method === "trapezoidal"),
      ({ problem, method }) => `${problem.number} ${method}`,
    ).map((own) => ({ experiment, own })),
  );
  const avf = groups.flatMap(({ own }) => own).filter(({ problem }) => problem.kind === "particle");
  const stuck = avf.map(({ unconverged }) => unconverged > 0);
  const others = groups.flatMap(({ own }) => own).filter(({ problem }) => problem.kind === "oscillator");
  return {
    claim,
    verdict: verdictOf([stuck.includes(true)]),
    measured:
      `On Problems 4 and 5, ${unconvergedIn(avf)} steps of AVF did not converge, in ${tally(stuck)} runs. ` +
      `${avf.filter(({ failed }) => failed).length} runs failed, and took no further step. The iteration diverges where h |B| exceeds 2. ` +
      `On Problems 1 to 3, ${unconvergedIn(others)} steps of AVF and ITO2 did not converge.`,
    evidence: {
      head: ["", "method", "steps done", "unconverged steps", "failed runs"],
      rows: groups.map(({ experiment, own }) => [
        `Problem ${own[0].problem.number}, ${experiment}`,
        nameOf(own[0].method),
        grouped(total(own.map(({ steps }) => steps))),
        unconvergedIn(own),
        tally(own.map(({ failed }) => failed)),
      ]),
    },
  };
}
