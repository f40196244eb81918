import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchCommand } from "../../results/report/command.js";

const { folder, gyrosav } = scratchCommand();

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

test.each(["cpu", "gpu"])("oscillators on the %s go on from a checkpoint to the very same table", (backend) => {
  const flags = [
    "--csv",
    "--backend",
    backend,
    ...(backend === "gpu" ? ["--adapter", process.env.GYROSAV_TEST_ADAPTER ?? "auto"] : []),
  ];
  const [whole, parts] = [`${backend}-whole`, `${backend}-parts`];
  writeFileSync(join(folder, "pendulums.json"), JSON.stringify(SCENARIO));
  const commands = [
    ["run", "pendulums.json", "--out", whole],
    ["run", "pendulums.json", "--out", parts, "--set", "time.steps=77"],
    ["resume", parts, "--steps", "200"],
  ];
  for (const words of commands) {
    const { status, stderr } = gyrosav(...words, ...flags);
    expect(status, stderr).toBe(0);
  }
  const [unbroken, resumed] = [whole, parts].map((out) => readFileSync(join(folder, out, "particles.csv"), "utf8"));
  expect(unbroken).toMatch(/^id,q1,q2,p1,p2,s,status,t/);
  expect(unbroken.match(/,active,10,/g)).toHaveLength(100);
  expect(resumed).toBe(unbroken);
});
