// On llvmpipe a large run carries several particles in each invocation, and a small one does not.
import { describe, expect, test } from "vitest";
import { assembleKernels } from "../../src/engines/gpu/kernels.js";
import { shadersOf } from "../../src/physics/motions/motions.js";
import { resolveScenario } from "../../src/study/scenario/resolve.js";
import { prepareStudy } from "../../src/study/study.js";
import { ANHARMONIC, cloud, GPU_ENGINES } from "../support/runs.js";

const CUBE = { type: "box", min: [-1, -1, -1], max: [1, 1, 1] };
const MAGNETIC = { type: "formula", B: ["-x * z", "-y * z", "1 + z^2"] };

/** Each has a part of the kernel that the others lack, and the fates that its first particles meet. */
const CASES = [
  {
    name: "a wall",
    scenario: { field: [ANHARMONIC], boundary: [{ type: "sphere", radius: 1.2 }] },
    fates: ["", "sphere"],
  },
  {
    name: "relaxation, reflection and wrapping",
    scenario: {
      field: [{ type: "formula", B: [0, 0, 1], potential: "z^2" }],
      boundary: [{ ...CUBE, action: ["reflect", "periodic", "absorb"] }],
      integrator: { relax: true },
    },
    fates: ["", "box"],
  },
  {
    name: "several stages and a growing C0",
    scenario: { field: [{ type: "uniform", B: [0, 0, 1], E: [0, 0, 1] }], integrator: { method: "s4-sav" } },
    fates: [""],
  },
  {
    name: "Boris and a singularity",
    scenario: {
      field: [MAGNETIC, { type: "formula", potential: "0.1 * sqrt(1 + z)" }],
      integrator: { method: "boris" },
    },
    fates: ["", "singular field"],
  },
];

async function lanesOnLlvmpipe(scenario) {
  const { model } = await prepareStudy(resolveScenario(scenario), {});
  return assembleKernels(model, shadersOf(model), { name: "llvmpipe", software: true }).lanes;
}

describe.each(GPU_ENGINES)("in %s", (precision, runOn) => {
  test.each(CASES)("lanes change no bit of a run with $name", async ({ scenario, fates }) => {
    const sized = (count) => ({
      ...scenario,
      units: "normalized",
      particles: cloud(count),
      integrator: { ...scenario.integrator, precision },
      time: { step: 0.1, end: 10.02 },
    });
    const [small, large] = [sized(200), sized(10_003)];
    expect(await lanesOnLlvmpipe(small)).toBe(1);
    expect(await lanesOnLlvmpipe(large)).toBeGreaterThan(1);

    const { particles: alone, summary } = await runOn(small);
    const { particles: together } = await runOn(large);
    expect(summary.causes.filter(({ count }) => count > 0).map(({ name }) => name)).toEqual(fates);
    for (const column of ["position", "velocity", "r", "c0", "t", "status", "cause"])
      expect(together[column].slice(0, alone[column].length), column).toEqual(alone[column]);
  });
});
