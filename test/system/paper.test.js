import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { short } from "../../src/base/numbers.js";
import { CASES } from "../cli/paper/problems.js";
import { expectSound, plotsOf, textOf } from "../results/report/markup.js";
import { gyrosav, rowsIn, text, workspace } from "../support/cli.js";
import { nonEmpty } from "../support/runs.js";

const folder = workspace();
const paper = (...flags) => gyrosav(folder, ["paper", "--quick", ...flags]);
const read = (name) => text(folder, "out", name);
const rowsOf = (name) => rowsIn(folder, "out", name);

describe("gyrosav paper --quick", () => {
  let done;
  beforeAll(async () => {
    mkdirSync(join(folder, "out"));
    for (const name of ["errors.csv", "notes.txt"]) writeFileSync(join(folder, "out", name), "mine");
    done = await paper("--out", "out", "--force");
  });

  test("replaces results with --force, and nothing else", () => {
    expect(done.status, done.stderr).toBe(0);
    const files = ["claims.csv", "energy.csv", "errors.csv", "notes.txt", "paper.html", "timing.csv"];
    expect(readdirSync(join(folder, "out")).sort()).toEqual(files);
    expect(read("notes.txt")).toBe("mine");
  });

  test("gives progress on standard error, and verdicts on standard output", () => {
    expect(done.stderr).toContain("Problem 3, N = 64");
    expect(done.stdout).toMatch(/^holds for the modified energy only +E2-SAV preserves energy/);
  });

  test("finds the global errors that a separate implementation found", () => {
    const rows = rowsOf("errors.csv");
    expect(rows).toHaveLength(9 * 3 * 7 + 6 * 6 * 6);
    for (const { problem, value, errors } of nonEmpty(CASES.filter((which) => which.errors))) {
      for (const [method, known] of Object.entries(errors)) {
        const own = rows.filter((row) => +row.problem === problem && +row.value === value && row.method === method);
        for (const [k, error] of known.entries())
          expect(Math.abs(own[k].global_error - error)).toBeLessThan(0.006 * error + 5e-12);
      }
    }
  });

  test("writes one offline page, whose figures are those of the data", () => {
    const page = read("paper.html");
    expectSound(page);
    expect(plotsOf(page)).toHaveLength(5 * 9 + 2);
    const own = rowsOf("energy.csv").filter(({ method }) => method === "e2-sav");
    for (const column of ["modified_error", "physical_error"])
      expect(textOf(page)).toContain(`its largest error is ${short(Math.max(...own.map((row) => +row[column])))}.`);
    expect(textOf(page)).toContain("A quick run");
  });

  test("counts AVF's unconverged steps, and gives a failed run no time", () => {
    const failed = rowsOf("timing.csv").filter((row) => row.failed === "true");
    expect(failed.map((row) => [row.method, 1 / row.value, row.h, row.seconds])).toEqual(
      [256, 512, 1024, 2048, 4096].map((inverse) => ["avf", inverse, "0.01", ""]),
    );
    const count = [...rowsOf("errors.csv"), ...failed].reduce((sum, row) => sum + Number(row.unconverged_steps), 0);
    expect(count).toBeGreaterThan(5);
    expect(read("claims.csv")).toContain(`${count} steps of AVF did not converge`);
  });
});
