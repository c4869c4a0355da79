// Development and test sets that share no patient.
import { checkInteger, checkNumber, invalid } from "../../errors/checks.js";
import { createRandom, MAX_SEED } from "../../signal/random.js";
import { groupRows, insufficient } from "../statistics/samples.js";
import { listed, matchNames } from "../study/names.js";
import { type Names, namesOf } from "../study/options.js";

export interface SplitOptions {
  /** The patients of the test set. By default they are drawn. */
  test?: Names;
  /** The share of patients drawn for the test set. The default is 0.5; with 0 there is none. */
  testShare?: number;
  /** Another seed gives another draw. The default is 1. */
  seed?: number;
}

/** `kinds` says of each patient what both sets should have equal shares of. Returns the test set. */
export function testPatients(kinds: ReadonlyMap<string, string>, options: SplitOptions): Set<string> {
  // Sorted, so that the order of the rows does not decide the draw.
  const patients = [...kinds.keys()].sort();
  const named = namesOf("test", options.test);
  if (named.length > 0) {
    const matches = matchNames(named, patients, false);
    const unknown = named.find((name) => !matches.has(name));
    if (unknown !== undefined) throw invalid("Each patient of --test", `one of ${listed(patients)}`, unknown);
    return new Set(matches.values());
  }
  const share = checkNumber("testShare (--test-share)", options.testShare ?? 0.5, 0, 0.9);
  const random = createRandom(checkInteger("seed", options.seed ?? 1, 0, MAX_SEED));
  if (share > 0 && patients.length < 2) {
    const advice = "Tell the patients apart with --patient, or do without a test set with --test-share 0";
    throw insufficient(`A test set needs a second patient, but all rows are of ${patients[0]}. ${advice}.`);
  }
  const draws = patients.map(random);
  const dealt = [...groupRows(patients.map((patient) => kinds.get(patient))).values()].flatMap((places) =>
    places.sort((a, b) => draws[a] - draws[b]).map((place) => patients[place]),
  );
  const count = share > 0 ? Math.min(patients.length - 1, Math.max(1, Math.floor(share * patients.length))) : 0;
  const testsAmong = (first: number): number => Math.floor((first * count) / patients.length);
  return new Set(dealt.filter((_, place) => testsAmong(place + 1) > testsAmong(place)));
}
