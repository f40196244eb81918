import { wgsl } from "wgsl-preprocessor/wgsl-preprocessor.js";

export type Values = Readonly<Record<string, string | number | boolean>>;

/** Fills the `${name}` holes of a .wgsl file, and resolves its `#if`s. */
export function fill(source: string, values: Values): string {
  const pieces = source.split(/\$\{(\w+)\}/);
  const filled = pieces
    .filter((_, k) => k % 2 === 1)
    .map((name) => {
      if (name in values) return values[name];
      throw new Error(`A shader needs a value for ${name}.`);
    });
  return wgsl(
    pieces.filter((_, k) => k % 2 === 0),
    ...filled,
  );
}
