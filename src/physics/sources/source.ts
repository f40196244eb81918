/** Where a study's particles come from: laws, a file, or the caller's arrays. All are in the scenario's units. */
import { InputError } from "../../base/errors.js";
import { readParticleFile } from "../../formats/particles/particle-file.js";
import type { ParticleRows } from "../../formats/particles/table.js";
import type { OpenFile } from "../fields/field.js";
import { drawnSource } from "./drawn.js";
import type { ParticleSpec } from "./keys.js";
import type { Setting } from "./laws.js";

/** Initial states in the scenario's units, each particle's components together: x0, y0, z0, x1, and so on. */
export interface ParticleArrays {
  readonly position: ArrayLike<number>;
  readonly velocity: ArrayLike<number>;
  readonly weight?: ArrayLike<number>;
}

export interface Source extends ParticleRows {
  /** Whether it is drawn from laws, and so has a particle for every id. */
  readonly drawn?: boolean;
  /** Whether a few draws are no guide to the fastest of many. */
  readonly longTail?: boolean;
}

export interface SourceSetting extends Setting {
  readonly names: { position: readonly string[]; velocity: readonly string[] };
}

function fromArrays(arrays: ParticleArrays, d: number): Source {
  const count = (arrays.position?.length ?? 0) / d;
  const copy = (key: keyof ParticleArrays, length: number): Float64Array => {
    const values = Float64Array.from(arrays[key] ?? []);
    if (values.length !== length || !Number.isInteger(count) || count === 0) {
      const cure = `Give ${d} numbers for each particle in position and in velocity, and one in weight.`;
      throw new InputError(`options.particles.${key}`, `The array has ${values.length} numbers.`, cure);
    }
    const bad = values.findIndex((value) => !Number.isFinite(value) || (key === "weight" && value < 0));
    if (bad < 0) return values;
    throw new InputError(
      `options.particles.${key}[${bad}]`,
      `It is ${values[bad]}.`,
      "Give finite numbers, and no negative weight.",
    );
  };
  const position = copy("position", count * d);
  const velocity = copy("velocity", count * d);
  const weight = arrays.weight && copy("weight", count);
  return {
    count,
    weighted: weight !== undefined,
    notes: [],
    read: (first, n) => ({
      position: position.subarray(first * d, (first + n) * d),
      velocity: velocity.subarray(first * d, (first + n) * d),
      weight: weight?.subarray(first, first + n),
    }),
  };
}

export async function openSource(
  spec: ParticleSpec,
  setting: SourceSetting,
  open: OpenFile,
  arrays?: ParticleArrays,
): Promise<Source> {
  if (arrays) return fromArrays(arrays, setting.dimension);
  const foreign =
    spec.file === undefined ? (["species", "iteration"] as const) : (["position", "velocity", "seed"] as const);
  const extra = foreign.find((key) => spec[key] !== undefined);
  if (extra) {
    const problem = `This key does not apply ${spec.file === undefined ? "without" : "with"} particles.file.`;
    throw new InputError(`particles.${extra}`, problem, "Remove it.");
  }
  if (spec.file === undefined) return drawnSource(spec, setting);
  const { si, mass, charge } = setting.units;
  const options = { columns: setting.names, si, mass, charge, species: spec.species, iteration: spec.iteration };
  const rows = await readParticleFile(await open(spec.file, "particles.file"), options);
  const count = spec.count ?? rows.count;
  if (count > rows.count) {
    rows.close?.();
    throw new InputError(
      "particles.count",
      `${spec.file} has only ${rows.count} particles.`,
      "Remove count, or lower it.",
    );
  }
  const notes = [
    ...rows.notes,
    ...(count < rows.count ? [`Only the first ${count} of its ${rows.count} particles are used.`] : []),
  ];
  return {
    count,
    weighted: rows.weighted,
    notes: notes.map((note) => `${spec.file}: ${note}`),
    read: (first, n) => rows.read(first, n),
    close: () => rows.close?.(),
  };
}
