// The CPU's checks over the paper's whole intervals.
import { test } from "vitest";
import { PROBLEMS } from "../../src/cli/paper/problems.js";
import { CASES, OSCILLATORS } from "../cli/paper/problems.js";
import { expectRelaxation } from "../physics/methods/accuracy.js";
import { expectEnergyOnCpu } from "../physics/motions/oscillators.js";
import { onCpu } from "../support/runs.js";

test.each(OSCILLATORS)("E2-SAV keeps the modified energy over the interval of Problem $problem at $value", (which) =>
  expectEnergyOnCpu(which, "e2-sav", PROBLEMS[which.problem - 1].interval),
);

test.each(CASES.filter(({ problem }) => problem > 3))(
  "the splittings keep the modified energy to t = 10,000 on Problem $problem at $value",
  async (which) => {
    for (const method of ["s1-sav", "s2-sav", "s4-sav", "s6-sav"]) await expectEnergyOnCpu(which, method, 10_000);
  },
);

test("relaxation holds the physical energy through a million steps", () => expectRelaxation(["cpu", onCpu], 1e6));
