/** Edits that turn `a` into `b`, counting a swap of neighbours as one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replace = (above[j - 1] as number) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (older[j - 2] ?? Infinity) + 1 : Infinity;
      row.push(Math.min(replace, swap, (above[j] as number) + 1, (row[j - 1] as number) + 1));
    }
    older = above;
    above = row;
  }
  return above[b.length] as number;
}

/** The cure for a word that is not among `choices`: the one it resembles, or else the list. */
export function suggest(word: string, choices: readonly string[]): string {
  const typed = word.slice(0, 64).toLowerCase();
  const [nearest] = choices
    .map((choice) => ({ choice, distance: editDistance(typed, choice.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance);
  if (nearest && nearest.distance <= Math.min(typed.length - 1, Math.max(2, typed.length / 3))) {
    return `Did you mean "${nearest.choice}"?`;
  }
  return `Use one of: ${choices.join(", ")}.`;
}
