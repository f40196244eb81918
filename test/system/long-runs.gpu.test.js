// The GPU's checks at their full length and size.
import { describe, test } from "vitest";
import { OSCILLATORS } from "../cli/paper/problems.js";
import { answersAt, expectAnswer, expectEnergyAndZ, expectRelaxation } from "../physics/methods/accuracy.js";
import { expectAgreement, expectEnergyInMixed, expectHenonHeilesSection } from "../physics/motions/oscillators.js";
import { GPU_ENGINES } from "../support/runs.js";

describe.each(GPU_ENGINES)("in %s", (precision, runOn) => {
  const engine = [precision, runOn];

  test.each(answersAt(1))("$method is where an independent program is on Problem $problem with eps = 1", (answer) =>
    expectAnswer(engine, answer),
  );

  test.each([
    [4, "s2-sav"],
    [5, "s2-sav"],
    [4, "s4-sav"],
    [5, "s4-sav"],
  ])("Problem %i keeps its energy and z through a million steps of %s", (problem, method) =>
    expectEnergyAndZ(engine, problem, method, 1e6),
  );

  test("relaxation holds the physical energy through a million steps", () => expectRelaxation(engine, 1e6));

  test("the GPU agrees with the CPU on sine-Gordon in the largest dimension", () =>
    expectAgreement(64, { preset: "sine-gordon", params: { N: 64 } }, precision));
});

test.each(OSCILLATORS.filter(({ problem, value }) => problem < 3 || value === 16))(
  "mixed precision keeps the modified energy over 1e5 steps of Problem $problem at $value",
  (which) => expectEnergyInMixed(which),
);

test("100,000 Henon-Heiles orbits cross their section on the plane and on the energy shell", () =>
  expectHenonHeilesSection(100_000));
