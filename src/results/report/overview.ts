/** The top of a report: whether the result can be trusted, and its key figures. */
import { grouped } from "../../base/numbers.js";
import { isSav, METHODS } from "../../physics/methods/methods.js";
import type { About } from "../../study/about.js";
import type { Summary } from "../summary.js";
import { type Content, html, type Markup } from "./markup.js";
import { numberText, quantityText } from "./units.js";

const MOST_LINES = 100;

function verdict({ backend, check }: Summary): Markup {
  const { passed, sampled, sensitive, maxError, tolerance } = check;
  const windows = `${grouped(sampled)} short windows of the GPU's steps were taken again in float64. The largest disagreement is ${numberText(maxError)}, and the tolerance is ${numberText(tolerance)}.`;
  const unjudged = sensitive > 0 && ` ${grouped(sensitive)} of them were too sensitive to rounding to be judged.`;
  if (!passed) {
    return html`<div class="box bad alarm" role="alert"><strong>CPU check FAILED: do not use these results</strong> ${windows}${unjudged}</div>`;
  }
  if (backend === "cpu") {
    return html`<div class="box"><strong>CPU check not needed.</strong> The run itself was on the float64 CPU engine.</div>`;
  }
  if (sampled === 0) {
    return html`<div class="box warn"><strong>CPU check had nothing to compare.</strong> No particle that it sampled took a step.</div>`;
  }
  return html`<div class="box good"><strong>CPU check passed.</strong> ${windows}${unjudged}</div>`;
}

function list(heading: string, tone: string, lines: readonly string[]): Content {
  const rest = lines.length - MOST_LINES;
  const shown = rest > 0 ? [...lines.slice(0, MOST_LINES), `${grouped(rest)} more are in summary.json.`] : lines;
  const items = shown.map((line) => html`<li>${line}</li>`);
  return lines.length > 0 && html`<div class="box ${tone}"><strong>${heading}</strong><ul>${items}</ul></div>\n`;
}

/** Enough digits to show the standard error. */
function confinedFigure({ fraction, standardError }: Summary["confined"]): string[] {
  if (Number.isNaN(fraction)) return ["–", "no weight is left to count"];
  const digits = standardError > 0 ? Math.min(Math.max(1 - Math.floor(Math.log10(standardError)), 2), 12) : 0;
  return [fraction.toFixed(digits), `± ${standardError.toFixed(digits)} (standard error)`];
}

function keyFigures(summary: Summary, about: About): Markup {
  const { particles, energy, timing } = summary;
  const method = METHODS[about.scenario.integrator.method];
  const error = (value: number): string[] => [
    numberText(particles.failed < particles.total ? value : Number.NaN),
    "relative; the worst particle at its end",
  ];
  const fates = (["active", "lost", "failed"] as const).map((fate) => `${grouped(particles[fate])} ${fate}`);
  const [step, end] = [about.step, about.end].map((time) => quantityText(about, "time", time));
  const figures = [
    [about.scenario.oscillator ? "Oscillators" : "Particles", grouped(particles.total), fates.join(", ")],
    about.causes.some(({ status }) => status === "lost") && ["Confined fraction", ...confinedFigure(summary.confined)],
    isSav(method) && ["Modified energy error", ...error(energy.modifiedMaxRelError)],
    ["Physical energy error", ...error(energy.physicalMaxRelError)],
    ["Steps", grouped(summary.steps), `of ${step}, to t = ${end}`],
    method.kind === "implicit" && ["Unconverged steps", grouped(summary.unconvergedSteps), "of all particles together"],
    [
      "Run time",
      `${numberText(timing.totalSeconds)} s`,
      `${numberText(timing.particleStepsPerSecond / 1e6)} million particle-steps a second`,
    ],
  ];
  return html`<dl>${figures.map((row) => row && html`<div><dt>${row[0]}</dt><dd>${row[1]}<small>${row[2]}</small></dd></div>`)}</dl>\n`;
}

export function overview(title: string, summary: Summary, about: About): Markup {
  const { shard, particles, adapter } = summary;
  const slice =
    shard &&
    html`<div class="box warn"><strong>Shard ${shard.index}/${shard.of}.</strong> This page covers only ${grouped(particles.total)} of the ${grouped(about.count)} particles, from id ${grouped(shard.firstId)} on. <code>gyrosav merge</code> joins the shards.</div>`;
  return html`<h1>${title}</h1>
<p class="faint">${summary.method} in ${summary.precision} precision, on ${adapter.name}</p>
${verdict(summary)}
${slice}${list("Warnings", "warn", summary.warnings)}${keyFigures(summary, about)}${list("Notes", "", summary.notes)}`;
}
