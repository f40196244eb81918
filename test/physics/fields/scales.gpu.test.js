import { expect, test } from "vitest";
import { run } from "../../../dist/node.js";
import { GPU, one } from "../../support/runs.js";
import { FIRST_STARTS, followsCpu } from "./scales.js";

test.each(FIRST_STARTS)("in %j an electron from %j follows the CPU", followsCpu);

test("a term whose factor float32 cannot hold is not dropped in silence", async () => {
  const { summary } = await run(
    {
      units: "normalized",
      field: [{ type: "formula", B: [0, 0, "1e-3 + (x / 1e4)^12"] }],
      particles: one([0.5, 0, 0], [1, 0, 0]),
      time: { step: 0.01, end: 600 },
    },
    GPU,
  );
  expect(summary.particles.failed).toBe(1);
});
