/** The paper's claims about energy. */
import { short } from "../../base/numbers.js";
import { byMethod, caseName, nameOf, usesSav } from "./analysis.js";
import type { EnergyRun } from "./experiments.js";
import { countOf, type Finding, methodTable, verdictOf } from "./finding.js";

/** An energy that stays this close through a whole run counts as conserved. */
const CONSERVED = 1e-9;

type Energy = "modified" | "physical";

const worstOf = (runs: readonly EnergyRun[], energy: Energy): number => Math.max(...runs.flatMap((run) => run[energy]));

const keeps = (run: EnergyRun, energy: Energy): boolean => !run.failed && worstOf([run], energy) <= CONSERVED;

function errorText(runs: readonly EnergyRun[], energies: readonly Energy[]): string {
  const errors = energies.map((energy) => short(worstOf(runs, energy))).join(" / ");
  return runs.some(({ failed }) => failed) ? `${errors}, then failed` : errors;
}

export function conservation(claim: string, all: readonly EnergyRun[]): Finding {
  const runs = all.filter(usesSav);
  const energies = ["modified", "physical"] as const;
  const modified = runs.map((run) => keeps(run, "modified"));
  const physical = runs.map((run) => keeps(run, "physical"));
  const verdict = verdictOf(modified);
  return {
    claim,
    verdict: verdict === "holds" && physical.includes(false) ? "holds for the modified energy only" : verdict,
    measured:
      `The modified energy stays within ${short(CONSERVED)} in ${countOf(modified)} runs, and its largest error is ${short(worstOf(runs, "modified"))}. ` +
      `The physical energy does so in ${countOf(physical)}, and its largest error is ${short(worstOf(runs, "physical"))}. ` +
      "The table has the largest errors as modified / physical.",
    evidence: methodTable(runs, caseName, (group) => errorText(group, energies)),
  };
}

/** `rival` is the SAV method whose physical energy the baselines' is set against. */
export function baselineDrift(claim: string, all: readonly EnergyRun[], rival: EnergyRun["method"]): Finding {
  const baselines = all.filter((run) => !usesSav(run));
  const rivals = all.filter(({ method }) => method === rival);
  const sentences = byMethod(baselines).map((runs) => {
    const drifts = runs.map((run) => !keeps(run, "physical"));
    const closer = runs.map((run) => {
      const other = rivals.filter((one) => caseName(one) === caseName(run));
      return !run.failed && worstOf([run], "physical") < worstOf(other, "physical");
    });
    return `${nameOf(runs[0].method)} strays by more than ${short(CONSERVED)} in ${countOf(drifts)} runs, by up to ${short(worstOf(runs, "physical"))}, and keeps it better than ${nameOf(rival)} in ${countOf(closer)}.`;
  });
  return {
    claim,
    verdict: verdictOf(baselines.map((run) => !keeps(run, "physical"))),
    measured: `These methods have only the physical energy. ${sentences.join(" ")} In theory AVF conserves it, up to its quadrature and the tolerance of its iteration, except in a magnetic field that varies in space. The table has the largest physical errors.`,
    evidence: methodTable([...baselines, ...rivals], caseName, (group) => errorText(group, ["physical"])),
  };
}
