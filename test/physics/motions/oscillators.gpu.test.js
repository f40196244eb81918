import { describe, test } from "vitest";
import { tabulate } from "../../../src/base/numbers.js";
import { OSCILLATORS } from "../../cli/paper/problems.js";
import { expectAgreement, expectEnergyInMixed, expectHenonHeilesSection } from "./oscillators.js";

// Of rank 2.
const FULL = tabulate(5, (i) => tabulate(5, (j) => 1 + (i - 2) * (j - 2)));

const SYSTEMS = {
  "Duffing (d = 1)": [1, { preset: "duffing", params: { k: 1.5 } }],
  "Henon-Heiles (d = 2, V depends on p)": [2, { preset: "henon-heiles", eps: 0.1 }],
  "a zero A (d = 3)": [3, { A: tabulate(3, () => [0, 0, 0]), potential: "q1^4 + (q2 - q3)^2 + cos(q1 * q3)" }],
  "a full singular A (d = 5, V depends on p)": [
    5,
    { A: FULL, eps: 0.2, potential: "q1^2 * q5^2 + cos(q2 + q3) + (p4 * q1)^2" },
  ],
};

describe.each(["mixed", "single"])("in %s", (precision) => {
  test.each(Object.keys(SYSTEMS))("the GPU agrees with the CPU on %s", (name) =>
    expectAgreement(...SYSTEMS[name], precision),
  );
});

test.each([1, 2])("mixed precision keeps the modified energy over 1e5 steps of Problem %i", (problem) =>
  expectEnergyInMixed(OSCILLATORS.findLast((which) => which.problem === problem)),
);

test("1,000 Henon-Heiles orbits cross their section on the plane and on the energy shell", () =>
  expectHenonHeilesSection(1000));
