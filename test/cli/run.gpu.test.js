import { existsSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ADAPTER, gyrosav, rowsIn, succeed, summaryIn, text, withFault, workspace } from "../support/cli.js";
import { ANSWERS, largestGap, paperProblem } from "../support/runs.js";

const PROBLEM = paperProblem(5, 0.1, "s4-sav", { step: 2 ** -6, end: 1 });
const RUN = ["run", "s.json", "--out", "out"];

test("a run writes its results, and says what it used and found", async () => {
  const folder = workspace({ "s.json": PROBLEM });
  const { stdout, stderr } = await succeed(folder, [
    ...RUN,
    "--csv",
    "--backend",
    "gpu",
    ...ADAPTER,
    "--set",
    "integrator.method=s2-sav",
    "--set",
    "particles.count=3",
  ]);
  const summary = summaryIn(folder, "out");
  expect(summary).toMatchObject({
    formatVersion: 1,
    backend: "gpu",
    steps: 64,
    particles: { total: 3, active: 3 },
    check: { passed: true, sampled: 6 },
  });
  expect(stderr).toContain(summary.adapter.name);
  expect(stdout).toMatch(/step check +converged.*\nCPU check +passed.*\nmodified energy.*\nphysical energy/);
  const { x, v, r } = ANSWERS.find(({ problem, eps }) => problem === 5 && eps === 0.1).after64Steps["s2-sav"];
  const row = rowsIn(folder, "out", "particles.csv")[2];
  expect(row).toMatchObject({ id: "2", status: "active", t: "1" });
  expect(
    largestGap(
      ["x", "y", "z", "vx", "vy", "vz", "r"].map((name) => Number(row[name])),
      [...x, ...v, r],
    ),
  ).toBeLessThan(1e-5);
  const files = [
    "checkpoint",
    "diagnostics.h5",
    "particles.csv",
    "particles.h5",
    "record.bin",
    "report.html",
    "series.csv",
    "summary.json",
    "trajectories.csv",
  ];
  expect(readdirSync(join(folder, "out")).sort()).toEqual(files);

  const page = text(folder, "out", "report.html");
  rmSync(join(folder, "out", "report.html"));
  await succeed(folder, ["report", "out"]);
  expect(text(folder, "out", "report.html")).toBe(page);
});

test.each([
  ["wrong-rotation", "mixed"],
  ["wrong-rotation", "single"],
  ["folded-arithmetic", "mixed"],
])("a kernel with a %s fails the CPU check in %s", async (fault, precision) => {
  const folder = workspace({ "s.json": PROBLEM });
  const { status, stderr } = await gyrosav(
    folder,
    [...RUN, ...ADAPTER, "--set", `integrator.precision=${precision}`],
    withFault(fault),
  );
  expect([status, summaryIn(folder, "out").check.passed]).toEqual([3, false]);
  expect(stderr).toContain("THE CPU CHECK FAILED");
});

test("with no adapter a run finishes on the CPU and says so, unless the GPU was asked for", async () => {
  const folder = workspace({ "s.json": PROBLEM });
  const refused = await gyrosav(folder, [...RUN, "--backend", "gpu"], withFault("no-adapter"));
  expect([refused.status, existsSync(join(folder, "out"))]).toEqual([1, false]);
  expect((await succeed(folder, RUN, withFault("no-adapter"))).stderr).toMatch(
    /No WebGPU adapter was found, so the CPU is used.*install/,
  );
  expect(summaryIn(folder, "out").backend).toBe("cpu");
  expect((await succeed(folder, ["doctor"], withFault("no-adapter"))).stdout).toMatch(
    /Runs will use the CPU.\n.*install/,
  );
});

test.each([
  [[...RUN, "--set", "time.stepp=1"], /s\.json: time\.stepp: .*Did you mean "step"/],
  [[...RUN, "--set", "field.0.potential=sqr(x)"], /s\.json: field\[0\]\.potential, character 1: .*"sqrt"/],
  [[...RUN, "--shard", "2/2"], /no such shard/],
  [[...RUN, "--backend", "tpu"], /auto, gpu, cpu/],
  [[...RUN, "--backend", "gpu", "--set", "integrator.method=avf"], /CPU only/],
  [["run", "bad.toml", "--out", "out"], /bad\.toml, line 2: .*in quotes/],
  [["run", "none.toml", "--out", "out"], /There is no file/],
  [["run", "s.json", "--out", "bad.toml"], /This is a file/],
  [["resume", "out"], /no checkpoint/],
  [["report", "out"], /no finished result/],
  [["probe", "s.json", "--at", "0,0,0"], /singular/],
  [["init", "miror"], /Did you mean "mirror"/],
])("%j exits with 2, and writes nothing", async (args, message) => {
  const folder = workspace({ "s.json": PROBLEM, "bad.toml": "[time]\nstep = 1 ns\n" });
  const { status, stderr } = await gyrosav(folder, args);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, readdirSync(folder).length]).toEqual([2, 2]);
});

test("results are replaced only with --force, and other files never", async () => {
  const folder = workspace({ "s.json": PROBLEM });
  await succeed(folder, [...RUN, ...ADAPTER, "--csv"]);
  writeFileSync(join(folder, "out", "notes.txt"), "mine");
  const again = [...RUN, ...ADAPTER, "--set", "time.steps=5"];
  expect(await gyrosav(folder, again)).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  const fromOutput = await gyrosav(folder, [...again, "--force", "--set", 'particles={ file = "out/particles.csv" }']);
  expect([fromOutput.status, summaryIn(folder, "out").steps]).toEqual([2, 64]);
  await succeed(folder, [...again, "--force"]);
  expect([
    summaryIn(folder, "out").steps,
    existsSync(join(folder, "out", "particles.csv")),
    text(folder, "out", "notes.txt"),
  ]).toEqual([5, false, "mine"]);
});

test("our own particles.csv and particles.h5 are valid input", async () => {
  const scenario = {
    species: { name: "alpha" },
    field: [{ type: "uniform", B: [0, 0, 1] }],
    particles: { file: "in.csv" },
    time: { step: "1 ns", steps: 10 },
  };
  const folder = workspace({
    "s.json": scenario,
    "in.csv": "x,y,z,vx,vy,vz,weight\n1,2,3,1e5,2e5,3e5,0.1\n4,5,6,-1e5,0,0,7e18\n",
  });
  await succeed(folder, [...RUN, "--csv", ...ADAPTER]);
  expect(summaryIn(folder, "out").inputs).toEqual([
    { path: "in.csv", bytes: 64, sha256: expect.stringMatching(/^[0-9a-f]{64}$/) },
  ]);
  const states = (out) =>
    rowsIn(folder, out, "particles.csv").flatMap((row) =>
      ["x", "y", "z", "vx", "vy", "vz", "weight"].map((name) => Number(row[name]).toPrecision(14)),
    );
  for (const kind of ["csv", "h5"]) {
    await succeed(folder, [
      "run",
      "s.json",
      "--out",
      kind,
      "--csv",
      "--backend",
      "cpu",
      "--set",
      "time.steps=0",
      "--set",
      `particles.file=out/particles.${kind}`,
    ]);
    expect(states(kind)).toEqual(states("out"));
  }
});

test("probe prints the fields as JSON", async () => {
  const { stdout } = await succeed(workspace({ "s.json": PROBLEM }), ["probe", "s.json", "--at", "-3,4,0"]);
  expect(JSON.parse(stdout)).toEqual({
    B: [0, 0, 50],
    E: [expect.closeTo(-2.4e-4, 15), expect.closeTo(3.2e-4, 15), 0],
    potential: 0.002,
  });
});

test.each([
  ["UTF-16", (toml) => Buffer.from(`\ufeff${toml}`, "utf16le")],
  ["a byte-order mark and CRLF", (toml) => `\ufeff${toml.replaceAll("\n", "\r\n")}`],
  ["a legacy code page", (toml) => Buffer.from(toml, "latin1")],
  ["typographic signs", (toml) => toml.replace("-", "−").replace('"proton"', "“proton”").replace("µ", "μ")],
])("a scenario saved with %s reads as a clean one", async (_, save) => {
  const folder = workspace({
    "s.toml": save('[species]\nname = "proton"\n[[field]]\ntype = "uniform"\nB = [-1, 0, "50 µT"]\n'),
  });
  expect(JSON.parse((await succeed(folder, ["probe", "s.toml", "--at", "0,0,0"])).stdout).B).toEqual([-1, 0, 5e-5]);
});
