// The length of dispatches, on the clock of a simulated GPU.
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { Pace } from "../../src/engines/engine.js";
import { Pipelines } from "../../src/engines/gpu/pipelines.js";
import { Stopwatch } from "../../src/engines/gpu/stopwatch.js";
import { createApi } from "../../src/library/api.js";
import { nodePlatform } from "../../src/node/platform.js";
import { cloud, GPU, largest } from "../support/runs.js";

afterEach(() => vi.restoreAllMocks());

const SLICE = 0.05;
const OVERHEAD = 1e-3;

/** A device that takes `latency` for a step of up to `width` particles, and longer in proportion for more. */
const stepSeconds = ({ latency, width }, particles) => latency * Math.max(1, particles / width);

/** The seconds of a dispatch for each of the counts in turn. */
function dispatchTimes(pace, device, counts) {
  return counts.map((particles) => {
    const steps = pace.steps(particles, 60_000);
    const seconds = steps * stepSeconds(device, particles);
    pace.measured(particles, steps, seconds + OVERHEAD);
    return seconds;
  });
}

test("no dispatch of several steps outlasts its slice, however the counts follow each other", () => {
  const power = (min, max) => fc.integer({ min, max }).map((n) => 2 ** n);
  const devices = fc.record({ latency: power(-22, -4), width: power(0, 17) });
  const property = fc.property(devices, fc.array(power(0, 21), { minLength: 1, maxLength: 40 }), (device, counts) => {
    for (const [k, seconds] of dispatchTimes(new Pace(SLICE), device, counts).entries())
      expect(seconds).toBeLessThanOrEqual(Math.max(SLICE, stepSeconds(device, counts[k])));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([64, 2 ** 20])("%i particles have dispatches of full length from the sixth on", (count) => {
  const times = dispatchTimes(new Pace(SLICE), { latency: 2e-6, width: 2 ** 14 }, Array(6).fill(count));
  expect(times[5]).toBeGreaterThan(0.9 * SLICE);
});

test("a device that slows down has one long dispatch only", () => {
  const pace = new Pace(SLICE);
  dispatchTimes(pace, { latency: 1e-5, width: 1024 }, Array(8).fill([64, 65_536]).flat());
  const [, ...later] = dispatchTimes(pace, { latency: 1e-4, width: 1024 }, [64, 65_536, 64, 8]);
  expect(largest(later)).toBeLessThan(1.1 * SLICE);
});

test("64 particles in a costly field stay far from the watchdog, and so do their traced copies", async () => {
  const device = { latency: 0.004, width: 16_384 };
  const dispatches = [];
  const reached = new Map();
  let now = 0;
  const dispatch = Pipelines.prototype.dispatch;
  vi.spyOn(Pipelines.prototype, "dispatch").mockImplementation(function (entry, group, job, extras) {
    if (entry === "push" && job.invocations > 0) {
      const seconds = (job.goal - (reached.get(group) ?? 0)) * stepSeconds(device, job.listed);
      reached.set(group, job.goal);
      dispatches.push({ particles: job.count, seconds });
      now += 1000 * seconds;
    }
    dispatch.call(this, entry, group, job, extras);
  });
  vi.spyOn(Stopwatch.prototype, "seconds").mockImplementation((_, onHost) => onHost);
  const scenario = {
    units: "normalized",
    field: [{ type: "uniform", B: [0, 0, 1] }],
    particles: cloud(64),
    integrator: { precision: "single" },
    time: { step: 0.05, steps: 2000 },
    diagnostics: { every: 2000, histogram: [], trajectories: { particles: 2, every: 1000 } },
  };
  const simulation = await createApi(nodePlatform()).createSimulation(scenario, GPU);
  vi.spyOn(performance, "now").mockImplementation(() => now);
  await simulation.step(2000).finally(() => simulation.dispose());
  for (const count of [64, 2]) {
    const longest = largest(dispatches.filter(({ particles }) => particles === count).map(({ seconds }) => seconds));
    expect(longest).toBeLessThan(0.151);
    expect(longest).toBeGreaterThan(0.04);
  }
});
