import { betterAccuracy, frequencyGrowth, orders } from "./accuracy-claims.js";
import { cost, nonConvergence } from "./cost-claims.js";
import { baselineDrift, conservation } from "./energy-claims.js";
import type { Measurements } from "./experiments.js";
import type { Finding } from "./finding.js";
import type { Case } from "./problems.js";

/** The conclusions of the paper's section 5, in our words, each judged by the measurements. */
export function findingsOf(measurements: Measurements): Finding[] {
  const { energy, errors, timings } = measurements;
  const oscillator = ({ problem }: Case): boolean => problem.kind === "oscillator";
  const particle = (run: Case): boolean => !oscillator(run);
  return [
    conservation("E2-SAV preserves energy.", energy.filter(oscillator)),
    baselineDrift("AVF and the trapezoidal rule (ITO2) do not preserve it.", energy.filter(oscillator), "e2-sav"),
    orders("E2-SAV has order 2.", errors.filter(oscillator)),
    frequencyGrowth(
      "Faster oscillation hardly harms E2-SAV's accuracy, unlike AVF's and ITO2's.",
      errors.filter(oscillator),
    ),
    conservation("The splitting schemes preserve energy over long times.", energy.filter(particle)),
    baselineDrift("Boris's method and AVF do not preserve it.", energy.filter(particle), "s2-sav"),
    orders("S1-, S2-, S4- and S6-SAV have orders 1, 2, 4 and 6.", errors.filter(particle)),
    betterAccuracy(
      "They are more accurate than Boris's method and AVF, most of all for small eps.",
      errors.filter(particle),
    ),
    cost("AVF takes more CPU time than they do.", timings),
    nonConvergence("There are runs in which AVF misses its tolerance within 1,000 iterations.", measurements),
  ];
}
