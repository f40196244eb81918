// The verdicts follow the data: made-up runs turn each of them.
import { expect, test } from "vitest";
import { betterAccuracy, frequencyGrowth, orders } from "../../../src/cli/paper/accuracy-claims.js";
import { cost, nonConvergence } from "../../../src/cli/paper/cost-claims.js";
import { baselineDrift, conservation } from "../../../src/cli/paper/energy-claims.js";
import { PROBLEMS } from "../../../src/cli/paper/problems.js";

const made = (method, own) => ({
  problem: PROBLEMS[4],
  value: 0.01,
  method,
  steps: 1,
  unconverged: 0,
  failed: false,
  ...own,
});
const energy = (method, modified, physical, failed = false) =>
  made(method, { modified: [0, modified], physical: [0, physical], failed });
const errors = (method, error, value = 0.01) =>
  [2 ** -11, 2 ** -12].map((h) => made(method, { h, value, error: error(h) }));

test.each([
  [[energy("s2-sav", 1e-13, 1e-12)], "holds"],
  [[energy("s2-sav", 1e-13, 1e-3)], "holds for the modified energy only"],
  [[energy("s2-sav", 1e-13, 1e-3), energy("s4-sav", 1e-8, 1e-3)], "holds in part"],
  [[energy("s2-sav", Number.NaN, 0)], "does not hold"],
  [[energy("s2-sav", 0, 0, true)], "does not hold"],
])("conservation, case %#", (runs, verdict) => {
  expect(conservation("", runs).verdict).toBe(verdict);
});

test.each([
  [true, "holds"],
  [false, "does not hold"],
])("the other claims, with data for which they are %s", (so, verdict) => {
  const timed = (method, seconds) => made(method, { rule: "fixed", h: 0.01, seconds });
  const growing = (method, factor) => [...errors(method, (h) => h, 1), ...errors(method, (h) => factor * h)];
  const findings = [
    baselineDrift("", [energy("s2-sav", 0, 1e-3), energy("avf", 0, so ? 1e-6 : 1e-12)], "s2-sav"),
    orders(
      "",
      errors("s2-sav", (h) => h ** (so ? 2 : 1.5)),
    ),
    frequencyGrowth("", [...growing("e2-sav", so ? 2 : 50), ...growing("avf", 100)]),
    betterAccuracy("", [...errors("s2-sav", (h) => h), ...errors("boris", (h) => (so ? 2 * h : h / 2))]),
    cost("", [timed("s2-sav", 1), timed("avf", so ? 2 : 0.5)]),
    nonConvergence("", { energy: [], errors: [made("avf", { unconverged: so ? 3 : 0 })], timings: [] }),
  ];
  expect(findings.map((finding) => finding.verdict)).toEqual(findings.map(() => verdict));
});
