export const MICROVOLTS = "µV";

// "Î¼" and "Âµ" are UTF-8 read as Latin-1, and U+FFFD is a µ that another program lost.
const VOLTAGES: readonly (readonly [RegExp, number])[] = [
  [/^(u|µ|μ|âµ|î¼|\uFFFD|mc|mi[ck]ro)[ -]?v(olts?)?$/, 1],
  [/^(m|milli)[ -]?v(olts?)?$/, 1e3],
  [/^(n|nano)[ -]?v(olts?)?$/, 1e-3],
  [/^v(olts?)?$/, 1e6],
];

/** How many µV one of `unit` is, or undefined where it is no voltage. */
export function microvoltsPer(unit: string): number | undefined {
  const spelling = unit.trim().toLowerCase();
  return VOLTAGES.find(([pattern]) => pattern.test(spelling))?.[1];
}

/** Whether `unit` says nothing: blank, or one of the words that writers put in place of a blank. */
export function isUnstated(unit: string): boolean {
  return /^(|[-?]+|n\/?a|none|unknown|a\.?u\.?|ad[cu]|counts?)$/i.test(unit.trim());
}
