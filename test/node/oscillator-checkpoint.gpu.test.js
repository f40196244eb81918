import { expect, test } from "vitest";
import { ADAPTER, succeed, text, workspace } from "../support/cli.js";

const SCENARIO = {
  oscillator: {
    A: [
      [1, -1],
      [-1, 1],
    ],
    potential: "-cos(q1) - cos(q2)",
  },
  particles: { count: 100, position: { type: "gaussian", sigma: 1 }, velocity: { type: "fixed", value: [1, 0] } },
  time: { step: 0.05, steps: 200 },
};

test.each(["cpu", "gpu"])("oscillators on the %s go on from a checkpoint to the very same table", async (backend) => {
  const folder = workspace({ "pendulums.json": SCENARIO });
  const flags = ["--csv", "--backend", backend, ...ADAPTER];
  await succeed(folder, ["run", "pendulums.json", "--out", "whole", ...flags]);
  await succeed(folder, ["run", "pendulums.json", "--out", "parts", "--set", "time.steps=77", ...flags]);
  await succeed(folder, ["resume", "parts", "--steps", "200", ...flags]);
  const unbroken = text(folder, "whole", "particles.csv");
  expect(unbroken).toMatch(/^id,q1,q2,p1,p2,s,status,t/);
  expect(unbroken.match(/,active,10,/g)).toHaveLength(100);
  expect(text(folder, "parts", "particles.csv")).toBe(unbroken);
});
