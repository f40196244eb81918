import * as z from "zod";
import { LIMITS } from "../../base/limits.js";
import { axis, components, direction, origin, quantity, spread, variant, whole } from "../keys.js";

export const positionKeys = z.discriminatedUnion("type", [
  variant("point", { at: components }),
  variant("box", { min: components, max: components }),
  variant("gaussian", { center: components.optional(), sigma: spread }),
  variant("sphere", { center: components.optional(), radius: quantity }),
  variant("cylinder", { radius: quantity, length: quantity, center: origin, axis }),
  variant("torus", { major_radius: quantity, minor_radius: quantity, center: origin, axis }),
  variant("flux", { range: z.array(z.number().min(0).max(1)).length(2) }),
]);

const pace = { speed: quantity.optional(), energy: quantity.optional() };
export const velocityKeys = z.discriminatedUnion("type", [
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

export type PositionSpec = z.output<typeof positionKeys>;
export type VelocitySpec = z.output<typeof velocityKeys>;

export const particleKeys = z
  .strictObject({
    count: whole(LIMITS.particles).optional(),
    seed: whole(Number.MAX_SAFE_INTEGER, 0).optional(),
    position: positionKeys.optional(),
    velocity: velocityKeys.optional(),
    file: z.string().optional(),
    species: z.string().optional(),
    iteration: whole(Number.MAX_SAFE_INTEGER, 0).optional(),
  })
  .prefault({});
export type ParticleSpec = z.output<typeof particleKeys>;
