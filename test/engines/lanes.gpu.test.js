// On llvmpipe a large run carries several particles in each invocation, and a small one does not.
import { expect, test } from "vitest";
import { assembleKernels } from "../../src/engines/gpu/kernels.js";
import { shadersOf } from "../../src/physics/motions/motions.js";
import { resolveScenario } from "../../src/study/scenario/resolve.js";
import { prepareStudy } from "../../src/study/study.js";
import { ANHARMONIC, cloud, GPU, particlesOf } from "../support/runs.js";

const [ACTIVE, LOST, FAILED] = [0, 1, 2];
const CUBE = { type: "box", min: [-1, -1, -1], max: [1, 1, 1] };
const MAGNETIC = { type: "formula", B: ["-x * z", "-y * z", "1 + z^2"] };

/** Each has a part of the kernel that the others lack. */
const CASES = [
  {
    name: "a wall",
    precision: "single",
    scenario: { field: [ANHARMONIC], boundary: [{ type: "sphere", radius: 1.2 }] },
    statuses: [ACTIVE, LOST],
  },
  {
    name: "relaxation, reflection and wrapping",
    precision: "mixed",
    scenario: {
      field: [{ type: "formula", B: [0, 0, 1], potential: "z^2" }],
      boundary: [{ ...CUBE, action: ["reflect", "periodic", "absorb"] }],
      integrator: { relax: true },
    },
    statuses: [ACTIVE, LOST],
  },
  {
    name: "several stages and a growing C0",
    precision: "mixed",
    scenario: { field: [{ type: "uniform", B: [0, 0, 1], E: [0, 0, 1] }], integrator: { method: "s4-sav" } },
    statuses: [ACTIVE],
  },
  {
    name: "Boris and a singularity",
    precision: "single",
    scenario: {
      field: [MAGNETIC, { type: "formula", potential: "0.1 * sqrt(1 + z)" }],
      integrator: { method: "boris" },
    },
    statuses: [ACTIVE, FAILED],
  },
];

async function lanesOnLlvmpipe(scenario) {
  const { model } = await prepareStudy(resolveScenario(scenario), {});
  return assembleKernels(model, shadersOf(model), { name: "llvmpipe", software: true }).lanes;
}

test.each(CASES)("lanes change no bit of a run in $precision with $name", async ({ precision, scenario, statuses }) => {
  const lasting = (steps) => ({
    ...scenario,
    units: "normalized",
    particles: cloud(803),
    integrator: { ...scenario.integrator, precision },
    time: { step: 0.1, steps },
    diagnostics: { every: 100, histogram: [], trajectories: { particles: 0 } },
  });
  const [small, large] = [lasting(200), lasting(10_000)];
  expect(await lanesOnLlvmpipe(small)).toBe(1);
  expect(await lanesOnLlvmpipe(large)).toBeGreaterThan(1);

  const alone = await particlesOf(small, GPU, 100);
  expect(new Set(alone.status)).toEqual(new Set(statuses));
  expect(await particlesOf(large, GPU, 100)).toEqual(alone);
});
