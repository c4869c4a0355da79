export const MICROVOLTS = "µV";

/**
 * A µ as the Western code page shows that of UTF-8 (two ways), Shift-JIS (two ways), GBK, EUC-KR, Big5 and DOS, and
 * U+FFFD, which is one that another program lost. In lower case.
 */
const MISREAD_MICRO = "âµ|î¼|ƒê|\x83ê|¦ì|¥ì|£g|æ|\uFFFD{1,2}";

const VOLTAGES: readonly (readonly [RegExp, number])[] = [
  [new RegExp(`^((u|µ|μ|${MISREAD_MICRO}|mc|mi[ck]ro)[ -]?v(olts?)?|мкв)$`), 1],
  [/^((m|milli)[ -]?v(olts?)?|мв)$/, 1e3],
  [/^(n|nano)[ -]?v(olts?)?$/, 1e-3],
  [/^v(olts?)?$/, 1e6],
];

/** How many µV one of `unit` is, or undefined where it is no voltage. */
export function microvoltsPer(unit: string): number | undefined {
  // East Asian text has letters of full width, and whole units in one character.
  const spelling = unit
    .trim()
    .replace(/[\u3300-\uff5e]/g, (wide) => wide.normalize("NFKC"))
    .toLowerCase();
  return VOLTAGES.find(([pattern]) => pattern.test(spelling))?.[1];
}

/** Whether `unit` says nothing: blank, or one of the words that writers put in place of a blank. */
export function isUnstated(unit: string): boolean {
  return /^(|[-?]+|n\/?a|none|unknown|a\.?u\.?|ad[cu]|counts?)$/i.test(unit.trim());
}
