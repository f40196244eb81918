/** The scenario format. Quantities stay as written here; `Units` turns them into numbers. */
import * as z from "zod";
import { LIMITS } from "../base/limits.js";
import { METHODS, type MethodName } from "../methods/methods.js";

export const SCENARIO_VERSION = 1;
export const SPECIES_NAMES = ["electron", "positron", "proton", "deuteron", "triton", "alpha"] as const;

const quantity = z.union([z.number(), z.string()]).meta({
  id: "quantity",
  description: 'A number in base units, or in SI a string with its unit, such as "80 keV".',
});
const formula = z.union([z.string(), z.number()]).meta({ id: "formula", description: "A formula or a number." });
const vector = z.array(quantity).length(3);
const components = z.array(quantity).min(1).max(LIMITS.oscillatorDimension);
const spread = z.union([quantity, components]);
const range = z.array(quantity).length(2);
const origin = vector.default([0, 0, 0]);
const direction = z.array(z.number()).length(3);
const axis = direction.default([0, 0, 1]);
const params = z.record(z.string(), formula).default({});
const whole = (max: number, min = 1): z.ZodNumber => z.int().min(min).max(max);
const matrix = z.array(z.array(z.number()).max(LIMITS.oscillatorDimension)).min(1).max(LIMITS.oscillatorDimension);

/** One alternative of a table that is told apart by its `type`. */
function variant<T extends string, S extends z.ZodRawShape>(
  type: T,
  shape: S,
): z.ZodObject<{ type: z.ZodLiteral<T> } & S, z.core.$strict> {
  return z.strictObject({ type: z.literal(type), ...shape });
}

const field = z.discriminatedUnion("type", [
  variant("formula", {
    B: z.array(formula).length(3).optional(),
    A: z.array(formula).length(3).optional(),
    potential: formula.optional(),
    params,
  }),
  variant("uniform", { B: origin, E: origin }),
  variant("mirror", { B0: quantity, ratio: z.number().min(1), length: quantity, center: origin, axis }),
  variant("loop", { current: quantity, radius: quantity, center: origin, axis }),
  variant("dipole", {
    moment: quantity.optional(),
    B0: quantity.optional(),
    radius: quantity.optional(),
    center: origin,
    axis,
  }),
  variant("harris", { B0: quantity, thickness: quantity, normal: quantity.default(0), guide: quantity.default(0) }),
  variant("penning", { B0: quantity, voltage: quantity, size: quantity, center: origin, axis }),
  variant("tokamak", {
    B0: quantity,
    major_radius: quantity,
    minor_radius: quantity,
    q0: z.number().default(1),
    q_edge: z.number().default(3),
  }),
  variant("geqdsk", { file: z.string(), cocos: whole(18).optional() }),
  variant("map", {
    file: z.string(),
    grid: z.enum(["cartesian", "rz", "rphiz"]).optional(),
    axes: z.partialRecord(z.enum(["x", "y", "z", "R", "phi", "Z"]), range).optional(),
    quantities: z.array(z.string()).optional(),
    names: z.record(z.string(), z.string()).optional(),
    periods: whole(1000).optional(),
    length_unit: z.string().optional(),
  }),
]);

const action = z.enum(["absorb", "reflect", "periodic"]);
const wall = {
  name: z
    .string()
    .regex(/^\p{L}[\p{L}\d _-]{0,39}$/u, "a letter, then up to 39 letters, digits, spaces, - or _")
    .optional(),
  action: z.literal("absorb").default("absorb"),
  keep: z.enum(["inside", "outside"]).default("inside"),
};

const boundary = z.discriminatedUnion("type", [
  variant("box", {
    ...wall,
    min: vector,
    max: vector,
    action: z.union([action, z.array(action).length(3)]).default("absorb"),
  }),
  variant("cylinder", { ...wall, radius: quantity, length: quantity.optional(), center: origin, axis }),
  variant("sphere", { ...wall, radius: quantity, center: origin }),
  variant("polygon", { ...wall, points: z.array(range).min(3).max(LIMITS.polygonPoints) }),
  variant("limiter", wall),
]);

const position = z.discriminatedUnion("type", [
  variant("point", { at: components }),
  variant("box", { min: components, max: components }),
  variant("gaussian", { center: components.optional(), sigma: spread }),
  variant("sphere", { center: components.optional(), radius: quantity }),
  variant("cylinder", { radius: quantity, length: quantity, center: origin, axis }),
  variant("torus", { major_radius: quantity, minor_radius: quantity, center: origin, axis }),
  variant("flux", { range: z.array(z.number().min(0).max(1)).length(2) }),
]);

const pace = { speed: quantity.optional(), energy: quantity.optional() };
const velocity = z.discriminatedUnion("type", [
  variant("fixed", { value: components }),
  variant("box", { min: components, max: components }),
  variant("gaussian", { center: components.optional(), sigma: spread }),
  variant("isotropic", pace),
  variant("maxwellian", {
    temperature: quantity.optional(),
    parallel: quantity.optional(),
    perpendicular: quantity.optional(),
    drift: components.optional(),
  }),
  variant("kappa", { temperature: quantity, kappa: z.number().gt(1.5), drift: components.optional() }),
  variant("beam", {
    ...pace,
    pitch: z.union([z.number().min(-1).max(1), z.array(z.number().min(-1).max(1)).length(2)]).optional(),
    direction: direction.optional(),
  }),
  variant("shell", { energy: quantity }),
]);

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

const oscillator = z.strictObject({
  preset: z.enum(["henon-heiles", "duffing", "sine-gordon"]).optional(),
  A: matrix.optional(),
  eps: z.number().positive().default(1),
  kinetic: matrix.optional(),
  potential: formula.optional(),
  params,
});

export const scenarioSchema = z.strictObject({
  version: whole(Number.MAX_SAFE_INTEGER).default(SCENARIO_VERSION),
  title: z.string().max(200).optional(),
  units: z.enum(["si", "normalized"]).optional(),
  species: z
    .strictObject({ name: z.enum(SPECIES_NAMES).optional(), charge: quantity.optional(), mass: quantity.optional() })
    .optional(),
  field: z.array(field).max(1000).default([]),
  oscillator: oscillator.optional(),
  boundary: z.array(boundary).max(LIMITS.boundaries).default([]),
  particles: z
    .strictObject({
      count: whole(LIMITS.particles).optional(),
      seed: whole(Number.MAX_SAFE_INTEGER, 0).optional(),
      position: position.optional(),
      velocity: velocity.optional(),
      file: z.string().optional(),
      species: z.string().optional(),
      iteration: whole(Number.MAX_SAFE_INTEGER, 0).optional(),
    })
    .prefault({}),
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

export type Quantity = z.output<typeof quantity>;
export type FieldSpec = z.output<typeof field>;
export type BoundarySpec = z.output<typeof boundary>;
export type PositionSpec = z.output<typeof position>;
export type VelocitySpec = z.output<typeof velocity>;
export type OscillatorSpec = z.output<typeof oscillator>;
export type DiagnosticsSpec = z.output<typeof diagnostics>;
