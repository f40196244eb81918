/** Edits that turn `a` into `b`, counting a swap of neighbours as one. */
function editDistance(a: string, b: string): number {
  // Rows of the table of distances between the starts of a and those of b.
  let twoAbove: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const byDeleting = above[j] + 1;
      const byInserting = row[j - 1] + 1;
      const byReplacing = above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const areSwapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const bySwapping = areSwapped ? twoAbove[j - 2] + 1 : Infinity;
      row.push(Math.min(byDeleting, byInserting, byReplacing, bySwapping));
    }
    twoAbove = above;
    above = row;
  }
  return above[b.length];
}

/** The cure for a word that is not among `choices`: the one it resembles, or else the list. */
export function suggest(word: string, choices: readonly string[]): string {
  const typed = word.slice(0, 64).toLowerCase();
  const [nearest] = choices
    .map((choice) => ({ choice, distance: editDistance(typed, choice.toLowerCase()) }))
    .sort((a, b) => a.distance - b.distance);
  const mostEdits = Math.min(typed.length - 1, Math.max(2, typed.length / 3));
  if (nearest && nearest.distance <= mostEdits) return `Did you mean "${nearest.choice}"?`;
  return `Use one of: ${choices.join(", ")}.`;
}
