/** The fewest insertions, deletions and replacements that turn one word into the other. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** `. Did you mean X?` for a choice that the word misspells or begins; else empty. */
export function suggestion(word: string, choices: readonly string[]): string {
  const given = word.slice(0, 64).toLowerCase();
  const [best] = choices
    .map((choice) => ({ choice, distance: editDistance(given, choice.toLowerCase()) }))
    .filter(({ choice, distance }) => {
      return distance <= Math.round(given.length / 3) || (given.length > 3 && choice.toLowerCase().startsWith(given));
    })
    .sort((a, b) => a.distance - b.distance);
  return best ? `. Did you mean ${best.choice}?` : '';
}
