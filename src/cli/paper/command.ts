import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { replaceFile } from "../../node/disk.js";
import { inFolder } from "../../node/result-folder.js";
import { printable } from "../printable.js";
import { findingsOf } from "./claims.js";
import { measure } from "./experiments.js";
import { PAPER_FILES, paperFiles } from "./files.js";

interface PaperFlags {
  readonly out?: string;
  readonly quick?: boolean;
  readonly force?: boolean;
}

/** Runs the paper's experiments, and writes their data and their page into a folder. */
export async function paperCommand({
  out = join("results", "paper"),
  quick = false,
  force,
}: PaperFlags): Promise<number> {
  if (existsSync(out) && !statSync(out).isDirectory())
    throw new InputError(out, "This is a file.", "Give --out a folder.");
  const found = PAPER_FILES.find((name) => existsSync(join(out, name)));
  if (found && !force) {
    const cure = "Give --out another folder, or replace them with --force.";
    throw new InputError(out, `It already holds results (${found}).`, cure);
  }
  const findings = await inFolder(out, ", and run it again", async () => {
    if (!quick) console.error("The paper's full intervals take a few minutes; --quick shortens them.");
    const measurements = await measure(quick, console.error);
    const judged = findingsOf(measurements);
    for (const [name, text] of Object.entries(paperFiles(measurements, judged))) replaceFile(join(out, name), [text]);
    return judged;
  });
  for (const { claim, verdict } of findings) console.log(`${verdict.padEnd(36)}${claim}`);
  console.log(printable(`\nThe figures and the measurements are in ${join(out, "paper.html")}`));
  return 0;
}
