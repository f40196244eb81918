// Orbits in SI against the textbook.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { solovev } from "../../../scripts/solovev.js";
import { largestGap, one, SI, stateOf } from "../../support/runs.js";

const SPECIES = [
  ["proton", SI.e, SI.proton],
  ["electron", -SI.e, SI.electron],
];
const near = (got, exact, tolerance) => expect(Math.abs(got / exact - 1)).toBeLessThan(tolerance);
const SOLOVEV = readFileSync(new URL("../../../examples/solovev.geqdsk", import.meta.url));

/** Declares the tests for one of ENGINES. */
export function textbookOrbits(engine, runOn) {
  test("a mirror loses the fraction 1 - sqrt(1 - 1/R)", async () => {
    const { summary } = await runOn({
      species: { name: "proton" },
      field: [{ type: "mirror", B0: "0.25 T", ratio: 4, length: "2 m" }],
      boundary: [{ type: "cylinder", radius: "1 m", length: "2 m" }],
      particles: {
        count: 6000,
        position: { type: "point", at: [0, 0, 0] },
        velocity: { type: "isotropic", energy: "1 keV" },
      },
      time: { step: "6 ns", end: "12 us" },
    });
    const exact = Math.sqrt(1 - 1 / 4);
    near(summary.confined.standardError, Math.sqrt((exact * (1 - exact)) / 6000), 0.05);
    expect(Math.abs(summary.confined.fraction - exact)).toBeLessThan(3 * summary.confined.standardError);
  });

  describe.each(SPECIES)("a %s", (name, q, m) => {
    const time = { step: "1/64 gyroperiod", end: "50 gyroperiods" };
    const period = (2 * Math.PI * m) / (SI.e * 0.1);
    const orbit = (field, v) =>
      runOn({ species: { name }, field, particles: one([0, 0, 0], v), integrator: { method: "s4-sav" }, time });

    test("drifts at E x B / B^2", async () => {
      const { particles } = await orbit([{ type: "uniform", B: [0, 0, "0.1 T"], E: [0, "1 kV/m", 0] }], [0, 0, 0]);
      near(particles.t[0], 50 * period, 1e-12);
      near(particles.position[0] / particles.t[0], 1e4, 1e-4);
    });

    test("drifts along q B x grad B", async () => {
      const v = 1e4;
      const L = (1000 * m * v) / (SI.e * 0.1);
      const { particles } = await orbit(
        [{ type: "formula", B: [0, 0, "B0 * (1 + x / L)"], params: { B0: "100 mT", L } }],
        [v, 0, 0],
      );
      near(particles.position[1] / particles.t[0], (m * v * v) / (2 * q * 0.1 * L), 2e-3);
    });
  });

  test.each([
    ["the preset", { type: "dipole", B0: "31.2 uT", radius: "1 RE", axis: [0, 0, -1] }],
    [
      "a formula with r^5",
      {
        type: "formula",
        B: ["-3*M*x*z / r^5", "-3*M*y*z / r^5", "M*(x^2 + y^2 - 2*z^2) / r^5"],
        params: { RE: "1 RE", M: "3.12e-5 * RE^3", r: "sqrt(x^2 + y^2 + z^2)" },
      },
    ],
  ])("a proton bounces in Earth's dipole, from %s, with the known period", async (_, field) => {
    const [r0, v, pitch] = [8 * 6371.2e3, 2e5, Math.PI / 3];
    const { poincare } = await runOn({
      species: { name: "proton" },
      field: [field],
      particles: one([r0, 0, 0], [v * Math.sin(pitch), 0, v * Math.cos(pitch)]),
      integrator: { method: "s4-sav" },
      time: { step: "1/40 gyroperiod", end: "1800 s" },
      diagnostics: { poincare: { coordinate: "z" } },
    });
    // Schulz's fit to the bounce integral is good to half a percent.
    const y = Math.sin(pitch);
    near(poincare.t.at(-1) / poincare.t.length, ((4 * r0) / v) * (1.3802 - 0.3198 * (y + Math.sqrt(y))), 0.01);
  });

  test("a Penning trap has its three frequencies", async () => {
    const [B, V, d, a] = [1, 10, 1e-3, 1e-4];
    const [cyclotron, axial] = [(SI.e * B) / SI.proton, Math.sqrt((SI.e * V) / (SI.proton * d * d))];
    const modes = [1, -1].map((sign) => (cyclotron + sign * Math.sqrt(cyclotron ** 2 - 2 * axial ** 2)) / 2);
    const t = 2e-6;
    const { particles } = await runOn(
      {
        species: { name: "proton" },
        field: [{ type: "penning", B0: B, voltage: V, size: "1 mm" }],
        integrator: { method: "suzuki4-sav" },
        time: { step: "1/50 gyroperiod", end: t },
      },
      {
        particles: { position: modes.flatMap(() => [a, 0, a]), velocity: modes.flatMap((omega) => [0, -omega * a, 0]) },
      },
    );
    const exact = modes.flatMap((omega) => [Math.cos(omega * t), -Math.sin(omega * t), Math.cos(axial * t)]);
    expect(
      largestGap(
        [...particles.position].map((x) => x / a),
        exact,
      ),
    ).toBeLessThan(1e-3);
  });

  test("an equilibrium keeps the toroidal canonical momentum", async () => {
    // The closed form's psi is -R A_phi.
    const parts = ([x, y, z, vx, vy]) =>
      [(SI.deuteron / SI.e) * (x * vy - y * vx), -solovev.psi(Math.hypot(x, y), z)].map(
        (value) => value / solovev.psiBoundary,
      );
    const { particles, snapshots } = await runOn(
      {
        species: { name: "deuteron" },
        field: [{ type: "geqdsk", file: "g" }],
        boundary: [{ type: "limiter" }],
        particles: {
          count: 50,
          position: { type: "flux", range: [0.2, 0.9] },
          velocity: { type: "isotropic", energy: "80 keV" },
        },
        integrator: { method: "s4-sav" },
        time: { step: "1 ns", end: "5 us" },
        diagnostics: { snapshots: { every: 1e6 } },
      },
      { files: { g: SOLOVEV } },
    );
    const changes = [...particles.t.keys()].map((i) =>
      parts(stateOf(particles, i)).map((value, k) => value - parts(stateOf(snapshots[0].particles, i))[k]),
    );
    expect(Math.max(...changes.map(([, flux]) => Math.abs(flux)))).toBeGreaterThan(0.1);
    expect(Math.max(...changes.map(([kinetic, flux]) => Math.abs(kinetic + flux)))).toBeLessThan(
      engine === "single" ? 1e-4 : 2e-5,
    );
  });
}
