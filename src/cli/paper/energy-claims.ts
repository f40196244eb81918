/** The paper's claims about energy. */
import { short } from "../../base/numbers.js";
import { bySav, caseName, groupsOf, nameOf } from "./analysis.js";
import type { EnergyRun } from "./experiments.js";
import { type Finding, methodTable, tally, verdictOf } from "./finding.js";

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
  const runs = all.filter(bySav);
  const energies = ["modified", "physical"] as const;
  const [modified, physical] = energies.map((energy) => runs.map((run) => keeps(run, energy)));
  const verdict = verdictOf(modified);
  return {
    claim,
    verdict: verdict === "holds" && physical.includes(false) ? "holds for the modified energy only" : verdict,
    measured:
      `The modified energy stays within ${short(CONSERVED)} in ${tally(modified)} runs, and its largest error is ${short(worstOf(runs, "modified"))}. ` +
      `The physical energy does so in ${tally(physical)}, and its largest error is ${short(worstOf(runs, "physical"))}. ` +
      "The table has the largest errors as modified / physical.",
    evidence: methodTable(runs, caseName, (own) => errorText(own, energies)),
  };
}

/** `rival` is the SAV method whose physical energy the baselines' is set against. */
export function baselineDrift(claim: string, all: readonly EnergyRun[], rival: EnergyRun["method"]): Finding {
  const baselines = all.filter((run) => !bySav(run));
  const rivals = all.filter(({ method }) => method === rival);
  const sentences = groupsOf(baselines, ({ method }) => method).map((runs) => {
    const drifts = runs.map((run) => !keeps(run, "physical"));
    const closer = runs.map((run) => {
      const other = rivals.filter((one) => caseName(one) === caseName(run));
      return !run.failed && worstOf([run], "physical") < worstOf(other, "physical");
    });
    return `${nameOf(runs[0].method)} strays by more than ${short(CONSERVED)} in ${tally(drifts)} runs, by up to ${short(worstOf(runs, "physical"))}, and keeps it better than ${nameOf(rival)} in ${tally(closer)}.`;
  });
  return {
    claim,
    verdict: verdictOf(baselines.map((run) => !keeps(run, "physical"))),
    measured: `These methods have only the physical energy. ${sentences.join(" ")} In theory AVF conserves it, up to its quadrature and the tolerance of its iteration, except in a magnetic field that varies in space. The table has the largest physical errors.`,
    evidence: methodTable([...baselines, ...rivals], caseName, (own) => errorText(own, ["physical"])),
  };
}
