/** Each method as data. Both engines read these tables. */

/**
 * A splitting method: each stage is a magnetic subflow, then an electric one, for the given fractions of the step.
 * A last magnetic subflow of `closing` ends the step.
 */
export interface Splitting {
  readonly kind: "splitting";
  readonly stages: readonly { readonly magnetic: number; readonly electric: number }[];
  readonly closing: number;
}

export type System = "particles" | "oscillator";

export type Method = { readonly order: number; readonly systems: readonly System[] } & (
  | Splitting
  | { readonly kind: "boris" | "exponential" }
  /** y' = y + h sum_i weight_i f(y + node_i (y' - y)), solved by fixed-point iteration on the CPU. */
  | { readonly kind: "implicit"; readonly nodes: readonly number[]; readonly weights: readonly number[] }
);

/** Strang steps of the given lengths, one after another. Adjacent magnetic half steps are at one place, and merge. */
function strangComposition(order: number, lengths: readonly number[]): Method {
  const stages = lengths.map((length, i) => ({ magnetic: ((lengths[i - 1] ?? 0) + length) / 2, electric: length }));
  return { kind: "splitting", order, systems: ["particles"], stages, closing: lengths[lengths.length - 1] / 2 };
}

/** Raises a symmetric composition of order `order - 2` to `order`. */
function tripleJump(order: number, lengths: readonly number[]): number[] {
  const outer = 1 / (2 - 2 ** (1 / (order - 1)));
  return [outer, 1 - 2 * outer, outer].flatMap((jump) => lengths.map((length) => jump * length));
}

/** The symmetric composition that starts with `first` and whose lengths sum to one. */
function palindrome(first: readonly number[]): number[] {
  return [...first, 1 - 2 * first.reduce((a, b) => a + b), ...first.toReversed()];
}

const SUZUKI = 1 / (4 - 4 ** (1 / 3));
const KAHAN_LI = [0.3921614440073141, 0.33259913678935943, -0.7062461725576393, 0.0822135962935508];
const GAUSS = Math.sqrt(0.15);

export const METHODS = {
  "s1-sav": { kind: "splitting", order: 1, systems: ["particles"], stages: [{ magnetic: 1, electric: 1 }], closing: 0 },
  "s2-sav": strangComposition(2, [1]),
  "s4-sav": strangComposition(4, tripleJump(4, [1])),
  "s6-sav": strangComposition(6, tripleJump(6, tripleJump(4, [1]))),
  "suzuki4-sav": strangComposition(4, palindrome([SUZUKI, SUZUKI])),
  "kahanli6-sav": strangComposition(6, palindrome(KAHAN_LI)),
  boris: { kind: "boris", order: 2, systems: ["particles"] },
  "e2-sav": { kind: "exponential", order: 2, systems: ["oscillator"] },
  avf: {
    kind: "implicit",
    order: 2,
    systems: ["particles", "oscillator"],
    nodes: [0.5 - GAUSS, 0.5, 0.5 + GAUSS],
    weights: [5 / 18, 8 / 18, 5 / 18],
  },
  trapezoidal: { kind: "implicit", order: 2, systems: ["oscillator"], nodes: [0, 1], weights: [0.5, 0.5] },
} as const satisfies Record<string, Method>;

export type MethodName = keyof typeof METHODS;

/** Whether the method carries the auxiliary variable. The others have only the physical energy. */
export function isSav(method: Method): boolean {
  return method.kind === "splitting" || method.kind === "exponential";
}
