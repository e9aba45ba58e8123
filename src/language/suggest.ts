/** `; did you mean "alpha"?` when one of the candidates is a slip of the fingers away, otherwise nothing. */
export function didYouMean(word: string, candidates: Iterable<string>): string {
  let best = "";
  let least = tooManyEdits(word);
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= least) continue;
    // Of two that are as near, the one of the same length is the likelier.
    const edits =
      editDistance(word.toLowerCase(), candidate.toLowerCase()) + (candidate.length === word.length ? 0 : 0.5);
    if (edits < least) {
      best = candidate;
      least = edits;
    }
  }
  return best ? `; did you mean "${best}"?` : "";
}

/** So many edits make another word of it. */
function tooManyEdits({ length }: string): number {
  if (length <= 1) return 1;
  return length <= 4 ? 2 : 3;
}

/** Counts insertions, deletions, substitutions and swaps of neighbours: the restricted Damerau-Levenshtein distance. */
function editDistance(a: string, b: string): number {
  const cost = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const substitution = cost[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      cost[i][j] = Math.min(substitution, cost[i - 1][j] + 1, cost[i][j - 1] + 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
    }
  }
  return cost[a.length][b.length];
}

/** Lists things by their names, as "a, b or c". */
export function anyOf(things: readonly { readonly name: string }[]): string {
  const names = things.map(({ name }) => name);
  return names.length > 1 ? `${names.slice(0, -1).join(", ")} or ${names.at(-1)}` : names[0];
}
