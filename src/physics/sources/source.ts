/** Where a study's particles come from: laws, a file, or the caller's arrays. All are in the scenario's units. */
import { InputError } from "../../base/errors.js";
import { readParticleFile } from "../../formats/particles/particle-file.js";
import type { ParticleRows } from "../../formats/particles/table.js";
import type { OpenFile } from "../fields/field.js";
import type { Oscillator } from "../motions/oscillator/oscillator.js";
import type { ParticleSpec } from "./keys.js";
import { fixedLaw, type Law, type Setting } from "./laws.js";
import { positionLaw } from "./positions.js";
import { Random } from "./random.js";
import { shellLaw } from "./shell.js";
import { velocityLaw } from "./velocities.js";

/** Initial states in the scenario's units, each particle's components together: x0, y0, z0, x1, and so on. */
export interface ParticleArrays {
  readonly position: ArrayLike<number>;
  readonly velocity: ArrayLike<number>;
  readonly weight?: ArrayLike<number>;
}

export interface Source extends ParticleRows {
  /** Whether it is drawn from laws, and so has a particle for every id. */
  readonly drawn?: boolean;
}

export interface SourceSetting extends Setting {
  readonly oscillator?: Oscillator;
  readonly names: { position: readonly string[]; velocity: readonly string[] };
}

type Spec = ParticleSpec;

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
  const [position, velocity] = [copy("position", count * d), copy("velocity", count * d)];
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

function lawsOf(spec: Spec, setting: SourceSetting): [Law, Law] {
  const { oscillator, units } = setting;
  const preset = (key: string, value?: number[]): Law => {
    if (value) return fixedLaw(value);
    throw new InputError(
      `particles.${key}`,
      "This key is missing.",
      "Give position and velocity, or a file of particles.",
    );
  };
  const positions = spec.position ? positionLaw(spec.position, setting) : preset("position", oscillator?.start?.q);
  if (!spec.velocity) return [positions, preset("velocity", oscillator?.start?.p)];
  if (spec.velocity.type !== "shell") return [positions, velocityLaw(spec.velocity, setting)];
  if (!oscillator)
    throw new InputError("particles.velocity", '"shell" is for oscillators.', 'Use "isotropic" with an energy.');
  return [
    positions,
    shellLaw(oscillator, units.value(spec.velocity.energy, "energy", "particles.velocity.energy"), positions),
  ];
}

function fromLaws(spec: Spec, setting: SourceSetting): Source {
  const d = setting.dimension;
  const [positions, velocities] = lawsOf(spec, setting);
  const [forPosition, forVelocity] = [new Random(spec.seed ?? 1, 0), new Random(spec.seed ?? 1, 1)];
  const [x, v] = [new Float64Array(d), new Float64Array(d)];
  return {
    count: spec.count ?? 1,
    weighted: false,
    drawn: true,
    notes: [],
    read(first, count) {
      const [position, velocity] = [new Float64Array(count * d), new Float64Array(count * d)];
      for (let i = 0; i < count; i++) {
        forPosition.start(first + i);
        forVelocity.start(first + i);
        positions(forPosition, x, x);
        velocities(forVelocity, v, x);
        for (let k = 0; k < d; k++) {
          position[i * d + k] = x[k];
          velocity[i * d + k] = v[k];
        }
      }
      return { position, velocity };
    },
  };
}

export async function openSource(
  spec: Spec,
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
  if (spec.file === undefined) return fromLaws(spec, setting);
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
