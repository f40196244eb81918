/** The coefficients of the splitting methods. Both engines read them. */

/** Each stage is a magnetic subflow, then an electric one, for these fractions of the step. A rotation ends the step. */
export interface Composition {
  readonly stages: readonly { readonly magnetic: number; readonly electric: number }[];
  readonly lastRotation: number;
}

/** Strang steps of the given lengths, one after another. Adjacent magnetic half steps are at one place, and merge. */
export function strangComposition(lengths: readonly number[]): Composition {
  const stages = lengths.map((length, i) => ({ magnetic: ((lengths[i - 1] ?? 0) + length) / 2, electric: length }));
  return { stages, lastRotation: lengths[lengths.length - 1] / 2 };
}

/** Raises a symmetric composition of order `order - 2` to `order`. */
export function tripleJump(order: number, lengths: readonly number[]): number[] {
  const outer = 1 / (2 - 2 ** (1 / (order - 1)));
  return [outer, 1 - 2 * outer, outer].flatMap((jump) => lengths.map((length) => jump * length));
}

/** The symmetric composition that starts with `first` and whose lengths sum to one. */
function palindrome(first: readonly number[]): number[] {
  return [...first, 1 - 2 * first.reduce((a, b) => a + b), ...first.toReversed()];
}

const SUZUKI_OUTER = 1 / (4 - 4 ** (1 / 3));

export const STRANG: readonly number[] = [1];
export const SUZUKI: readonly number[] = palindrome([SUZUKI_OUTER, SUZUKI_OUTER]);
export const KAHAN_LI: readonly number[] = palindrome([
  0.3921614440073141, 0.33259913678935943, -0.7062461725576393, 0.0822135962935508,
]);
