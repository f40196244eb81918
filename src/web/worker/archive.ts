/** The files that the command line would write for the run so far, and its scenario, as one download. */
import { memoryHdf5 } from "../../library/browser.js";
import { type Folder, ResultWriter } from "../../results/files/writer.js";
import type { ResidentRun } from "../../study/run/resident.js";
import { scenarioExtension } from "../shared/files.js";
import type { Experiment } from "./experiment.js";
import { Zip } from "./zip.js";

async function addResult(zip: Zip, prefix: string, run: ResidentRun, csv: boolean): Promise<void> {
  const [{ h5, FS }, { outcome, iterations }] = await Promise.all([memoryHdf5(), run.outcome()]);
  const inMemory: string[] = [];
  const folder: Folder = {
    createHdf5(name) {
      inMemory.push(name);
      return new h5.File(`/${name}`, "w");
    },
    append: (name, data) => zip.append(prefix + name, data),
  };
  let writer: ResultWriter | undefined;
  try {
    writer = new ResultWriter(folder, outcome.about, outcome.range, csv);
    for (const [step, particles] of iterations) writer.write(step, particles);
    writer.finish(outcome);
    for (const name of inMemory) folder.append(name, FS.readFile(`/${name}`));
  } finally {
    writer?.close();
    for (const name of inMemory) FS.unlink(`/${name}`);
  }
}

/** The method that is compared goes into a folder of its name. */
export async function archiveOf({ text, monitors }: Experiment, csv: boolean): Promise<Blob> {
  const zip = new Zip();
  zip.append(`scenario.${scenarioExtension(text)}`, text);
  for (const [k, { run }] of monitors.entries())
    await addResult(zip, k === 0 ? "" : `${run.study.model.method}/`, run, csv);
  return zip.finish();
}
