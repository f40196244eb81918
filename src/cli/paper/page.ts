/** The page that sets the measurements beside the paper's claims. */
import { grouped, short } from "../../base/numbers.js";
import { VERSION } from "../../base/version.js";
import { html, type Markup } from "../../results/report/markup.js";
import { page, section, table } from "../../results/report/page.js";
import type { Measurements } from "./experiments.js";
import { energyFigure, errorFigure, timingFigure } from "./figures.js";
import type { Finding, Verdict } from "./finding.js";
import { type Case, PROBLEMS } from "./problems.js";

const TITLE = "The experiments of Li, Wang and Zou, run again";

const TONES: Readonly<Record<Verdict, string>> = {
  holds: "good",
  "holds for the modified energy only": "warn",
  "holds in part": "warn",
  "does not hold": "bad",
};

function findingBox({ claim, verdict, measured, evidence }: Finding, index: number): Markup {
  return html`<div class="box ${TONES[verdict]} beside" id="claim-${index + 1}"><div><b>${index + 1}. ${claim}</b> <strong>This ${verdict}.</strong>
<p>${measured}</p></div>${table(evidence.head, evidence.rows)}</div>\n`;
}

export function renderPaper(measurements: Measurements, findings: readonly Finding[]): string {
  const { share, referenceError, energy, errors, timings } = measurements;
  const problems = PROBLEMS.map((problem) => {
    const isOfProblem = (run: Case): boolean => run.problem === problem;
    const runs = energy.filter(isOfProblem);
    const figures = [
      energyFigure(runs, "modified"),
      energyFigure(runs, "physical"),
      errorFigure(errors.filter(isOfProblem)),
    ];
    return section(`Problem ${problem.number}: ${problem.title}`, figures);
  });
  const quick =
    share < 1 &&
    html`<div class="box warn"><strong>A quick run.</strong> The energy is followed over only 1/${grouped(1 / share)} of each interval. The global errors are complete.</div>\n`;
  const verdicts = findings.map(({ claim, verdict }, k) => [
    html`<a href="#claim-${k + 1}">${k + 1}.</a> ${claim}`,
    html`<strong class="${TONES[verdict]}">${verdict}</strong>`,
  ]);
  return page(TITLE, [
    html`<h1>${TITLE}</h1>
<p class="faint">gyrosav ${VERSION}, on the float64 CPU engine</p>
<p>These are the five problems of “A novel class of linearly implicit energy-preserving schemes for conservative systems”. Every verdict is computed from the data in the CSV files beside this page. The reference solutions are by extrapolation of order 10, and change by ${short(referenceError)} at most when their steps are halved. The paper calls its schemes energy-preserving, and proves this of a modified energy, in which the auxiliary variable stands for the potential; both that and the physical energy are measured here. Its text gives no eps and no interval for Problems 4 and 5, so they have those of Problem 1.</p>
${quick}${table(["The paper's claim", "Verdict"], verdicts)}`,
    section("The claims, and what was measured", findings.map(findingBox)),
    problems,
    section("CPU time", [timingFigure(timings)]),
  ]);
}
