// Every key of release 0.1.0 keeps its default and its meaning.
import { expect, test } from "vitest";
import { run } from "../../../dist/node.js";
import { ACCEPTED, FILES, SCENARIOS } from "../../fixtures/format-1/release/scenarios.js";
import { plain } from "./records.js";
import { CPU_ROUNDING, expectClose, expectParticles, expectPoints, recorded, TOLERANCE } from "./stored.js";

const RECORDS = recorded("scenarios");
const onCpu = (scenario) => run(scenario, { backend: "cpu", files: FILES });

/** A map's potential has a constant term, its mean. That is now taken out, which changes the roundings. */
const WITH_CONSTANT_TERM = { "field map of an array": CPU_ROUNDING };

test.each(Object.keys(SCENARIOS))("%s", async (name) => {
  const record = RECORDS[name];
  const result = await onCpu(SCENARIOS[name]);
  const { summary, particles } = result;
  expect(summary.scenario).toMatchObject(record.scenario);
  expect(summary.time).toMatchObject(record.time);
  expectParticles(particles, summary.causes, record, Math.max(TOLERANCE.cpu, WITH_CONSTANT_TERM[name] ?? 0));
  if (!name.startsWith("diagnostics")) return;

  for (const [column, values] of Object.entries(record.series))
    expectClose(result.series[column], values, 1e-11, column);
  for (const table of ["trajectories", "poincare"]) expectPoints(result[table], record[table], particles.status, 1e-9);
  expect(plain(result.histograms.map(({ counts }) => counts))).toEqual(record.counts);
  expect(result.snapshots.map(({ step }) => step)).toEqual(record.snapshots);
});

test.each(Object.keys(ACCEPTED))("%s is still taken", async (name) => {
  const { summary } = await onCpu(ACCEPTED[name]);
  expect(summary.scenario).toMatchObject(RECORDS[name].scenario);
  expect(summary.particles).toMatchObject({ total: ACCEPTED[name].particles.count, failed: 0 });
});
