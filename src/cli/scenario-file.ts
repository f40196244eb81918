import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { InputError } from "../base/errors.js";
import { decodeText } from "../formats/text/text.js";
import { inputFile } from "../node/files.js";
import type { Scenario } from "../study/scenario/schema.js";
import { applyOverride, checkScenarioSize, parseScenario } from "../study/scenario/text.js";

/** Gives `action` the scenario in a file and that file's folder, and puts the file's name before the place of a fault in it. */
export async function withScenario<T>(
  path: string,
  overrides: readonly string[],
  action: (scenario: Scenario, directory: string) => Promise<T>,
): Promise<T> {
  const file = inputFile(path, undefined, "scenario");
  checkScenarioSize(file.size, path);
  const scenario = parseScenario(decodeText(file.read(0, file.size), path), path);
  for (const assignment of overrides) applyOverride(scenario, assignment);
  try {
    return await action(scenario, dirname(file.path));
  } catch (error) {
    if (!(error instanceof InputError) || error.place.startsWith("--") || existsSync(error.place)) throw error;
    throw new InputError(`${path}: ${error.place}`, error.problem, error.cure);
  }
}
