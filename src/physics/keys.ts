/** What the keys of a scenario are made of. Quantities stay as written; `Units` turns them into numbers. */
import * as z from "zod";
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";

export const quantity = z.union([z.number(), z.string()]).meta({
  id: "quantity",
  description: 'A number in base units, or in SI a string with its unit, such as "80 keV".',
});
export const formula = z.union([z.string(), z.number()]).meta({ id: "formula", description: "A formula or a number." });
export const vector = z.array(quantity).length(3);
export const components = z.array(quantity).min(1).max(LIMITS.oscillatorDimension);
export const spread = z.union([quantity, components]);
export const range = z.array(quantity).length(2);
export const origin = vector.default([0, 0, 0]);
export const direction = z.array(z.number()).length(3);
export const axis = direction.default([0, 0, 1]);
export const params = z.record(z.string(), formula).default({});
export const whole = (max: number, min = 1): z.ZodNumber => z.int().min(min).max(max);
export const matrix = z
  .array(z.array(z.number()).max(LIMITS.oscillatorDimension))
  .min(1)
  .max(LIMITS.oscillatorDimension);

/** One alternative of a table that is told apart by its `type`. */
export function variant<T extends string, S extends z.ZodRawShape>(
  type: T,
  shape: S,
): z.ZodObject<{ type: z.ZodLiteral<T> } & S, z.core.$strict> {
  return z.strictObject({ type: z.literal(type), ...shape });
}

/** The keys of a kind. An editor shows the description for the table, and for its `type`. */
export function describedVariant<T extends string, S extends z.ZodRawShape>(
  type: T,
  description: string,
  shape: S,
): ReturnType<typeof variant<T, S>> {
  return variant<T, S>(type, { type: z.literal(type).describe(description), ...shape }).describe(description);
}

export type Quantity = z.output<typeof quantity>;

/** The one of `keys` that the table gives. */
export function exactlyOne<K extends string>(table: Partial<Record<K, unknown>>, keys: readonly K[], place: string): K {
  const given = keys.filter((key) => table[key] !== undefined);
  if (given.length === 1) return given[0];
  const problem = given.length > 1 ? `It has both ${given[0]} and ${given[1]}.` : `It has no ${keys.join(" or ")}.`;
  throw new InputError(place, problem, `Give exactly one of ${keys.join(", ")}.`);
}
