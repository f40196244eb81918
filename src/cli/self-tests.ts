/** The runs by which the doctor tests an adapter. Between them they use each kind of code that a shader can hold. */
import { messageOf } from "../base/errors.js";
import { short, tabulate } from "../base/numbers.js";
import { createApi } from "../library/api.js";
import { WORKLOADS } from "../library/examples/workloads.js";
import type { RunOptions } from "../library/options.js";
import { nodePlatform } from "../node/platform.js";
import type { Scenario } from "../study/scenario/schema.js";

export interface SelfTest {
  readonly name: string;
  readonly precision: "mixed" | "single";
  readonly scenario: Scenario;
  readonly files?: RunOptions["files"];
  /** What it may do to the modified energy. */
  readonly energyError: number;
}

const COUNT = 64;
const STEPS = 400;
const NODES = 8;

/** A shallow well, and a magnetic field of no symmetry, on a small grid. */
function mapText(): string {
  const rows = tabulate(NODES ** 3, (n) => {
    const nodes = [n % NODES, Math.floor(n / NODES) % NODES, Math.floor(n / NODES ** 2)];
    const [x, y, z] = nodes.map((node) => (node - (NODES - 1) / 2) / 2);
    return [x, y, z, 1 + y - z, x + z, 2 + y - x, (x ** 2 + 2 * y ** 2 + z ** 2) / 8].join(",");
  });
  return `x,y,z,Bx,By,Bz,potential\n${rows.join("\n")}`;
}

const AXIAL = { name: "B along z", scenario: WORKLOADS[0].scenario };
const GENERAL = {
  name: "any B, a table and a wall",
  files: { map: mapText() },
  scenario: {
    units: "normalized",
    field: [{ type: "map", file: "map" }],
    boundary: [{ type: "sphere", radius: 1 }],
    particles: { position: { type: "sphere", radius: 0.6 }, velocity: { type: "isotropic", speed: 0.5 } },
    time: { step: 0.02 },
  } satisfies Scenario,
};

/** The limits in mixed precision are far below what a driver gives that simplifies or fuses two-float arithmetic. */
export const SELF_TESTS: readonly SelfTest[] = [
  { ...AXIAL, precision: "mixed", energyError: 3e-12 },
  { ...AXIAL, precision: "single", energyError: 1e-4 },
  { ...GENERAL, precision: "mixed", energyError: 3e-12 },
  { ...GENERAL, precision: "single", energyError: 1e-4 },
];

function scenarioOf({ scenario, precision }: SelfTest): Scenario {
  return {
    ...scenario,
    particles: { ...scenario.particles, count: COUNT },
    integrator: { ...scenario.integrator, method: "s2-sav", precision },
    time: { step: scenario.time.step, steps: STEPS },
    diagnostics: { every: STEPS / 4, histogram: [], trajectories: { particles: 0 } },
  };
}

export async function runSelfTest(test: SelfTest, device: GPUDevice): Promise<{ passed: boolean; text: string }> {
  const { run } = createApi(nodePlatform());
  const { files } = test;
  try {
    const { summary } = await run(scenarioOf(test), { device, files });
    const energy = summary.energy.modifiedMaxRelError;
    const passed = summary.check.passed && summary.particles.failed === 0 && energy <= test.energyError;
    const text = `orbits within ${short(summary.check.maxError)} of the CPU's, modified energy within ${short(energy)}`;
    if (!test.scenario.boundary?.length) return { passed, text };
    // A run's own check follows only its first steps and its last, and the losses come between.
    const lost = summary.particles.lost;
    const lostOnCpu = (await run(scenarioOf(test), { backend: "cpu", files })).summary.particles.lost;
    return { passed: passed && lost === lostOnCpu, text: `${text}, ${lost} lost where the CPU has ${lostOnCpu}` };
  } catch (error) {
    return { passed: false, text: messageOf(error) };
  }
}
