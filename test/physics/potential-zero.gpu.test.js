// Nothing depends on the zero of the potential, and errors are judged against the energies that an orbit has.
import { describe, expect, test } from "vitest";
import { run } from "../../dist/node.js";
import { CPU, ENGINES, GPU, JUDGED, largestGap, one, SI } from "../support/runs.js";

const proton = (potential, rest) => ({
  species: { name: "proton" },
  field: [{ type: "formula", potential }],
  particles: one([0, 0, 0.001], [0, 0, 0]),
  ...rest,
});

describe.each(ENGINES)("on %s", (engine, runOnEngine) => {
  const runOn = (scenario) => runOnEngine(scenario, { stepCheck: engine === "cpu" });

  test("30 kV more changes no orbit and no warning, with relax too, and every energy by as much", async () => {
    const rest = {
      integrator: { relax: true },
      time: { step: "5 ns", end: "20 us" },
      diagnostics: { every: 2000 },
    };
    const plain = await runOn(proton("0.1*(z/0.005)^2/2", rest));
    const raised = await runOn(proton("30000 + 0.1*(z/0.005)^2/2", rest));
    const omega = Math.sqrt((0.1 * SI.e) / SI.proton) / 0.005;
    expect(raised.particles.position[2]).toBeCloseTo(0.001 * Math.cos(omega * 20e-6), 6);
    for (const key of ["position", "velocity", "r"]) expect(raised.particles[key]).toEqual(plain.particles[key]);
    expect(raised.summary.warnings).toEqual([]);
    expect(raised.summary.energy).toEqual(plain.summary.energy);
    const inVolts = (energies) => energies.map((energy) => energy / SI.e);
    expect(largestGap(inVolts(raised.series.physical_energy), [30000.002, 30000.002, 30000.002])).toBeLessThan(1e-6);
    const { r, c0, position } = raised.particles;
    expect((r[0] ** 2 - c0[0]) / SI.e).toBeCloseTo(30000 + (0.1 * (position[2] / 0.005) ** 2) / 2, 6);
  });

  test("a cycloid from rest raises no alarm", async () => {
    const { summary } = await runOn({
      species: { name: "proton" },
      field: [{ type: "uniform", B: [0, 0, "0.1 T"], E: ["1 kV/m", 0, 0] }],
      particles: one([0, 0, 0], [0, 0, 0]),
      time: { step: "1/200 gyroperiod", end: "10 gyroperiod" },
    });
    expect(summary.warnings).toEqual([]);
    expect(summary.energy.physicalMaxRelError).toBeLessThan(1e-3);
  });

  test("nor does an oscillator that comes back to rest where its energy is zero", async () => {
    const { summary, particles } = await runOn({
      oscillator: { A: [[1]], potential: "7 - q1" },
      particles: one([0], [0]),
      time: { step: Math.PI / 100, steps: 200 },
    });
    expect(Math.abs(particles.position[0])).toBeLessThan(1e-4);
    expect(summary.warnings).toEqual([]);
  });
});

test("an offset hides no warning about a step that is too long", async () => {
  const warningsWith = async (offset) => {
    const scenario = proton(`${offset} + 10*(z/0.005)^2/2`, { time: { step: "200 ns", end: "20 us" } });
    return (await run(scenario, JUDGED)).summary.warnings;
  };
  const warnings = await warningsWith(5000);
  expect(warnings.join()).toContain("physical energy is off");
  expect(warnings).toEqual(await warningsWith(0));
});

test("a fixed c0 is counted from the scenario's own zero", async () => {
  const runWith = (potential, c0) =>
    run(proton(potential, { integrator: { c0 }, time: { step: "20 ns", steps: 100 } }), CPU);
  const { particles } = await runWith("-500 + 10*(z/0.005)^2/2", "501 eV");
  expect(largestGap(particles.position, (await runWith("10*(z/0.005)^2/2", "1 eV")).particles.position)).toBeLessThan(
    1e-14,
  );
  expect(particles.c0[0] / SI.e).toBeCloseTo(501, 9);
});

test("the zero of a map costs the GPU no digits, in relax or in a histogram of the total energy", async () => {
  const nodes = [-2, -1, 0, 1, 2];
  const rows = nodes.flatMap((x) => nodes.flatMap((y) => nodes.map((z) => [x, y, z, 1e7 + (z * z) / 2])));
  const { particles, histograms, summary } = await run(
    {
      units: "normalized",
      field: [{ type: "map", file: "map.csv" }],
      particles: one([0, 0, 1], [0, 0, 0]),
      integrator: { relax: true, precision: "single" },
      time: { step: 0.01, end: 10 },
      diagnostics: { histogram: [{ of: "total_energy", range: [1e7 + 0.005, 1e7 + 1.005], bins: 100 }] },
    },
    { ...GPU, files: { "map.csv": ["x,y,z,potential", ...rows].join("\n") } },
  );
  expect(particles.position[2]).toBeCloseTo(Math.cos(10), 3);
  expect(histograms[0].counts.slice(-100).indexOf(1)).toBe(49);
  expect(summary.warnings).toEqual([]);
});

test("relax in a potential whose depth is no constant term is warned of", async () => {
  const scenario = proton("-30000 * cos(z)", { integrator: { relax: true }, time: { step: "5 ns", steps: 10 } });
  expect((await run(scenario, CPU)).summary.warnings.join()).toContain("Remove relax");
});
