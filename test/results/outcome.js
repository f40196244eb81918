import { createCpuEngine } from "../../src/engines/cpu/engine.js";
import { inputOpener } from "../../src/library/inputs.js";
import { streamRun } from "../../src/study/run/stream.js";
import { resolveScenario } from "../../src/study/scenario/resolve.js";
import { prepareStudy } from "../../src/study/study.js";

/** What a run on the CPU hands to the summary and the report. It takes no process, thread or file. */
export async function outcomeOf(scenario, { files, particles, shard } = {}) {
  const study = await prepareStudy(resolveScenario(scenario), { open: inputOpener({}, { files }), particles });
  const count = study.about.count / (shard?.of ?? 1);
  const range = { first: count * (shard?.index ?? 0), count };
  const outcome = await streamRun(study, { range, engine: createCpuEngine(study.pusher), deliver() {} });
  return { ...outcome, shard, totalSeconds: 1 };
}
