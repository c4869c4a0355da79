/** A name is taken for a slip if changing this share of its characters makes it a known one. */
const MOST_CHANGED = 1 / 3;

const bare = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, "");

/** Levenshtein's: the fewest characters to add, drop or replace. */
function distance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) row.push(Math.min(row[j] + 1, above[j + 1] + 1, above[j] + +(a[i] !== b[j])));
    above = row;
  }
  return above[b.length];
}

/** The known name that was probably meant: the same but for case and punctuation, nearly so, or one that holds it. */
export function nearestName(name: unknown, known: readonly string[]): string | undefined {
  const given = bare(`${name}`).slice(0, 64);
  const distances = known.map((candidate) => distance(given, bare(candidate)));
  const least = Math.min(...distances);
  if (least <= Math.floor(MOST_CHANGED * (given.length - 1))) return known[distances.indexOf(least)];
  return given.length > 2 ? known.find((candidate) => bare(candidate).includes(given)) : undefined;
}
