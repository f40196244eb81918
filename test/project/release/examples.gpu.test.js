// The examples of release 0.1.0, with five particles and 200 steps.
import { describe, expect, test } from "vitest";
import { run } from "../../../dist/node.js";
import { FILES } from "../../fixtures/format-1/release/scenarios.js";
import { CPU, GPU } from "../../support/runs.js";
import { expectClose, expectParticles, recorded, TOLERANCE } from "./stored.js";

describe.each(Object.entries(recorded("examples")))("%s", (_, record) => {
  test("on the CPU its particles are the release's, bit for bit", async () => {
    const { summary, particles } = await run(record.scenario, { ...CPU, files: FILES });
    expectParticles(particles, summary.causes, record, TOLERANCE.cpu, ["position", "velocity", "t", "r", "c0"]);
    // None of these grazes a wall between two steps, so the lost ones land where they did too.
    for (const column of ["position", "velocity", "t"])
      expectClose(particles[column], record.particles[column], TOLERANCE.cpu, column);
  });

  test("on the GPU they agree to rounding", async () => {
    const { summary, particles } = await run(record.scenario, { ...GPU, files: FILES });
    expectParticles(particles, summary.causes, record, TOLERANCE.mixed);
    expect(summary.check.passed).toBe(true);
  });
});
