/** Finds the adapters, and tests each against the CPU. */
import { availableParallelism } from "node:os";
import { messageOf } from "../base/errors.js";
import { short } from "../base/numbers.js";
import { VERSION } from "../base/version.js";
import { nameOf } from "../engines/gpu/device.js";
import { createApi } from "../library/api.js";
import { scenarioOf, WORKLOADS } from "../library/examples/workloads.js";
import { ADAPTER_KINDS, openDevice } from "../node/adapters.js";
import { nodePlatform } from "../node/platform.js";

/** What 1,000 steps may do to the modified energy. A driver that breaks two-float arithmetic misses the first by far. */
const ENERGY_ERROR = { mixed: 1e-10, single: 1e-4 } as const;

async function selfTest(device: GPUDevice, precision: "mixed" | "single"): Promise<{ passed: boolean; text: string }> {
  try {
    const { summary } = await createApi(nodePlatform()).run(
      scenarioOf(WORKLOADS[0], { count: 256, steps: 1000, method: "s2-sav", precision }),
      { device },
    );
    const orbits = summary.check.maxError;
    const energy = summary.energy.modifiedMaxRelError;
    const passed = summary.check.passed && summary.particles.failed === 0 && energy <= ENERGY_ERROR[precision];
    return { passed, text: `orbits within ${short(orbits)} of the CPU's, modified energy within ${short(energy)}` };
  } catch (error) {
    return { passed: false, text: messageOf(error) };
  }
}

export async function doctorCommand(): Promise<number> {
  console.log(`gyrosav ${VERSION}, Node ${process.versions.node}, ${process.platform} ${process.arch}\n`);
  const found: { name: string; software: boolean; passed: boolean }[] = [];
  for (const kind of ADAPTER_KINDS) {
    let reason = "";
    const opened = await openDevice(kind, 0, (error) => {
      reason = ` (${messageOf(error).split("\n")[0]})`;
    });
    console.log(
      `${kind.padEnd(13)}${opened ? `found: ${nameOf(opened.device.adapterInfo).name}` : `not found${reason}`}`,
    );
    if (!opened) continue;
    let passed = true;
    for (const precision of ["mixed", "single"] as const) {
      const test = await selfTest(opened.device, precision);
      console.log(`${"".padEnd(13)}${precision} self-test ${test.passed ? "passed" : "FAILED"}: ${test.text}`);
      passed &&= test.passed;
    }
    found.push({ ...nameOf(opened.device.adapterInfo), passed });
    opened.release();
  }
  console.log(`${"cpu".padEnd(13)}float64, ${availableParallelism()} thread(s)\n`);
  const [first] = found;
  console.log(`Runs will use ${first ? first.name : "the CPU"}.`);
  if (first && !first.passed)
    console.log("It failed its self-test. Update its driver, or run with another --adapter or with --backend cpu.");
  else if (first?.name === "llvmpipe")
    console.log("That is a software GPU. If this machine has a real one, install its Vulkan driver.");
  else if (!first || first.software)
    console.log(`For more speed: ${nodePlatform().advice.replace(/ "gyrosav doctor".*/, "")}`);
  return first && !first.passed ? 1 : 0;
}
