import { InputError } from "../../base/errors.js";
import { isHdf5, openHdf5 } from "../hdf5/hdf5.js";
import type { InputFile } from "../input.js";
import { refuseOtherBackends } from "../openpmd/backends.js";
import { readOpenPmd } from "../openpmd/particles.js";
import type { ParticleFileOptions, ParticleRows } from "./rows.js";
import { readParticleTable } from "./table.js";

export type { ParticleFileOptions, ParticleRows } from "./rows.js";

/** Reads particles from a text table or an openPMD file, whichever it is. The caller calls `close` if there is one. */
export async function readParticleFile(file: InputFile, options: ParticleFileOptions): Promise<ParticleRows> {
  if (!isHdf5(file)) {
    refuseOtherBackends(file);
    const key = (["species", "iteration"] as const).find((name) => options[name] !== undefined);
    if (!key) return readParticleTable(file, options);
    throw new InputError(
      `particles.${key}`,
      `It chooses within an openPMD file, and ${file.name} is none.`,
      "Remove it.",
    );
  }
  const { root, close } = await openHdf5(file);
  try {
    return { ...readOpenPmd(root, options), close };
  } catch (error) {
    close();
    throw error;
  }
}
