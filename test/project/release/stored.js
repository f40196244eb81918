// What release 0.1.0 gave and stored, and how today's results are held against it.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { ROOT, rowsIn, text, workspace } from "../../support/cli.js";
import { largest, largestGap } from "../../support/runs.js";
import { mathFingerprint } from "./records.js";

export const FORMAT_1 = join(ROOT, "test", "fixtures", "format-1");
export const RELEASE = join(FORMAT_1, "release");

export const recorded = (name) => JSON.parse(text(RELEASE, `${name}.json`));

const sameMath = `${mathFingerprint()}` === `${recorded("interface").math}`;

/** What other roundings may do to a short orbit in float64. */
export const CPU_ROUNDING = 1e-11;

/** As shares of the largest value of each quantity. The CPU's is zero wherever JavaScript rounds as it did for the release. */
export const TOLERANCE = { cpu: sameMath ? 0 : CPU_ROUNDING, mixed: 2e-5, single: 1e-4 };

/** A workspace with a copy of each stored folder or file. */
export function copyOf(source, names, files = {}) {
  const folder = workspace(files);
  for (const name of names) cpSync(join(source, name), join(folder, name), { recursive: true });
  return folder;
}

export function expectClose(got, wanted, tolerance, name) {
  const size = largest(wanted);
  expect(largestGap(got, wanted), name).toBeLessThanOrEqual(tolerance * size);
}

/**
 * Every particle has its recorded fate, and each active one its recorded state. A lost one stops within the same
 * step, but may land elsewhere in it: the release tested walls only at the ends of a step.
 */
export function expectParticles(got, causes, record, tolerance, columns = ["position", "velocity", "t"]) {
  const wanted = record.particles;
  expect([...got.status]).toEqual(wanted.status);
  expect([...got.weight]).toEqual(wanted.weight);
  expect([...got.cause].map((k) => causes[k].name)).toEqual(wanted.cause.map((k) => record.causes[k]));
  expect(largestGap(got.t, wanted.t), "time of a loss").toBeLessThan(Math.abs(record.time.step));
  if (!wanted.status.includes(0)) return;
  for (const column of columns) {
    const width = wanted[column].length / wanted.status.length;
    const ofActive = (values) => [...values].filter((_, k) => wanted.status[Math.floor(k / width)] === 0);
    expectClose(ofActive(got[column]), ofActive(wanted[column]), tolerance, column);
  }
}

/** A table of trajectories or crossings has the recorded points of the particles that were not lost. */
export function expectPoints(got, wanted, status, tolerance) {
  const ofActive = (table, column) => [...table[column]].filter((_, row) => status[table.id[row]] === 0);
  expect(ofActive(got, "id")).toEqual(ofActive(wanted, "id"));
  if (ofActive(wanted, "id").length === 0) return;
  const isVelocity = (column) => /^[vp]/.test(column);
  const coordinates = Object.keys(wanted).filter((column) => column !== "id" && column !== "t");
  for (const columns of [["t"], coordinates.filter(isVelocity), coordinates.filter((name) => !isVelocity(name))]) {
    const valuesOf = (table) => columns.flatMap((column) => ofActive(table, column));
    expectClose(valuesOf(got), valuesOf(wanted), tolerance, `${columns}`);
  }
}

/** A CSV file as columns of numbers. */
export function tableIn(...path) {
  const names = text(...path)
    .split("\n")[0]
    .split(",");
  const rows = rowsIn(...path);
  return Object.fromEntries(names.map((name) => [name, rows.map((row) => Number(row[name]))]));
}

/** A result's particles.csv, in the form that the library gives. */
export function particlesIn(folder, causes) {
  const rows = rowsIn(folder, "particles.csv");
  const numbers = (pattern) =>
    rows.flatMap((row) => Object.keys(row).flatMap((name) => (pattern.test(name) ? Number(row[name]) : [])));
  return {
    position: numbers(/^([xyz]|q\d+)$/),
    velocity: numbers(/^(v[xyz]|p\d+)$/),
    t: numbers(/^t$/),
    r: numbers(/^r$/),
    c0: numbers(/^c0$/),
    weight: numbers(/^weight$/),
    status: rows.map((row) => ["active", "lost", "failed"].indexOf(row.status)),
    cause: rows.map((row) => causes.findIndex(({ name }) => name === row.cause)),
  };
}
