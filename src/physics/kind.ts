/** A kind of field, wall or law: the keys that a scenario gives it, and what it makes of them. */
import * as z from "zod";

export type Keys = z.ZodObject<{ type: z.ZodLiteral<string> }, z.core.$strict>;

export interface Kind<K extends Keys, Setting, Built> {
  /** Made by `variant`, which names the kind. */
  readonly keys: K;
  build(spec: z.output<K>, setting: Setting): Built;
}

/** The schema of a table whose `type` is that of one of `kinds`. */
export function keysOfKinds<K extends { readonly keys: Keys }>(
  kinds: readonly K[],
): z.ZodDiscriminatedUnion<K["keys"][]> {
  const [first, ...others] = kinds.map((kind) => kind.keys);
  return z.discriminatedUnion("type", [first, ...others]);
}

/** The kind of a table that has passed the schema. */
export function kindOf<Setting, Built>(
  kinds: readonly Kind<Keys, Setting, Built>[],
  spec: { readonly type: string },
): Kind<Keys, Setting, Built> {
  const kind = kinds.find(({ keys }) => keys.shape.type.value === spec.type);
  if (!kind) throw new Error(`No kind is listed for the type "${spec.type}".`);
  return kind;
}
