/** The scenario format. Quantities stay as written here; `Units` turns them into numbers. */
import * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { fieldKeys } from "../../physics/fields/kinds.js";
import { quantity, range, whole } from "../../physics/keys.js";
import { METHODS, type MethodName } from "../../physics/methods/methods.js";
import { oscillatorKeys } from "../../physics/motions/oscillator/keys.js";
import { particleKeys } from "../../physics/sources/keys.js";
import { SPECIES_NAMES } from "../../physics/units.js";
import { boundaryKeys } from "../../physics/walls/kinds.js";

export const SCENARIO_VERSION = 1;

const subset = z.union([whole(LIMITS.savedPoints, 0), z.array(whole(LIMITS.particles, 0)).max(100_000)]);
const cadence = { every: whole(LIMITS.steps).optional(), interval: quantity.optional() };
const bins = whole(LIMITS.histogramBins);

const diagnostics = z.strictObject({
  ...cadence,
  histogram: z
    .array(
      z.strictObject({
        of: z.union([z.string(), z.array(z.string()).min(1).max(2)]),
        range: z.union([range, z.array(range).min(1).max(2)]).optional(),
        bins: z.union([bins, z.array(bins).min(1).max(2)]).default(50),
      }),
    )
    .max(LIMITS.histograms)
    .optional(),
  trajectories: z.strictObject({ particles: subset.default(4), ...cadence }).prefault({}),
  poincare: z
    .strictObject({
      particles: subset.default(100),
      coordinate: z.string(),
      value: quantity.default(0),
      direction: z.enum(["rising", "falling", "both"]).default("rising"),
      max_crossings: whole(LIMITS.savedPoints).optional(),
    })
    .optional(),
  snapshots: z.strictObject(cadence).optional(),
});

export const scenarioSchema = z.strictObject({
  version: whole(Number.MAX_SAFE_INTEGER).default(SCENARIO_VERSION),
  title: z.string().max(200).optional(),
  units: z.enum(["si", "normalized"]).optional(),
  species: z
    .strictObject({ name: z.enum(SPECIES_NAMES).optional(), charge: quantity.optional(), mass: quantity.optional() })
    .optional(),
  field: z.array(fieldKeys).max(1000).default([]),
  oscillator: oscillatorKeys.optional(),
  boundary: z.array(boundaryKeys).max(LIMITS.boundaries).default([]),
  particles: particleKeys,
  integrator: z
    .strictObject({
      method: z.enum(Object.keys(METHODS) as MethodName[]).optional(),
      precision: z.enum(["mixed", "single"]).default("mixed"),
      c0: quantity.default("auto"),
      relax: z.boolean().default(false),
    })
    .prefault({}),
  time: z.strictObject({ step: quantity, end: quantity.optional(), steps: whole(LIMITS.steps, 0).optional() }),
  diagnostics: diagnostics.prefault({}),
});

/** A scenario as written: the keys of the TOML file, as a plain object. */
export type Scenario = z.input<typeof scenarioSchema>;

type Parsed = z.output<typeof scenarioSchema>;

/** A valid scenario with every default filled in. It is itself a valid `Scenario`. */
export type ResolvedScenario = Parsed & {
  units: "si" | "normalized";
  integrator: Parsed["integrator"] & { method: MethodName };
};

export type DiagnosticsSpec = z.output<typeof diagnostics>;
