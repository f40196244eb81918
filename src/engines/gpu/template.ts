import { wgsl } from "wgsl-preprocessor/wgsl-preprocessor.js";
import { tabulate } from "../../base/numbers.js";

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

/** Repeats each line that holds `marker`, with 0, 1, ... in its place. That unrolls a loop where registers need it. */
export function unroll(source: string, marker: "$j" | "$k", count: number): string {
  const repeated = (line: string): string[] => tabulate(count, (k) => line.replaceAll(marker, `${k}`));
  return source
    .split("\n")
    .flatMap((line) => (line.includes(marker) ? repeated(line) : line))
    .join("\n");
}
