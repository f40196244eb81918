import { InputError } from "../base/errors.js";
import { createApi } from "../library/api.js";
import { nodePlatform } from "../node/platform.js";
import { Units } from "../physics/units.js";
import { withScenario } from "./scenario-file.js";

/** Prints the fields at a point, as JSON. */
export function probeCommand(path: string, flags: { at: string; set?: string[] }): Promise<number> {
  const parts = flags.at.split(",");
  if (parts.length !== 3)
    throw new InputError("--at", `"${flags.at}" is not a point.`, "Give X,Y,Z, as in --at 1.5,0,0.");
  return withScenario(path, flags.set ?? [], async (scenario, directory) => {
    const at = new Units({ units: scenario.units ?? "si" }).vector(parts, "length", "--at");
    console.log(JSON.stringify(await createApi(nodePlatform()).probe(scenario, at, { directory })));
    return 0;
  });
}
