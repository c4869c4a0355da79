import { invalid, type Samples } from "../../errors/checks.js";
import { normalP, student975, studentP, type TestResult } from "./distributions.js";
import { countPairs } from "./pair-counts.js";
import {
  type Estimate,
  jackknifeError,
  jackknifeEstimate,
  NORMAL_975,
  type PredictionProbability,
  pkFromCounts,
  pkWithoutEach,
} from "./pk.js";
import { completeRows } from "./samples.js";

/** The first Pk less the second, and the two-sided test of whether that is 0. */
export interface PkDifference extends Estimate, TestResult {}

/** A t test, or a z test without `degrees`. */
export function testDifference(estimate: number, standardError: number, degrees?: number): PkDifference {
  const statistic = estimate === 0 && standardError === 0 ? 0 : estimate / standardError;
  const reach = standardError * (degrees === undefined ? NORMAL_975 : student975(degrees));
  const p = degrees === undefined ? normalP(statistic) : studentP(statistic, degrees);
  return { estimate, standardError, interval: [estimate - reach, estimate + reach], statistic, p };
}

/** From two estimates, each with its values without one point, or one patient, in turn. */
export function pairedDifference(first: number, second: number, without: [Float64Array, Float64Array]): PkDifference {
  return jackknifedDifference(
    first,
    second,
    without[0].map((value, i) => value - without[1][i]),
  );
}

/** The same, from the differences of those values. */
export function jackknifedDifference(first: number, second: number, differences: Float64Array): PkDifference {
  return testDifference(
    jackknifeEstimate(first - second, differences),
    jackknifeError(differences),
    differences.length - 1,
  );
}

/** Smith's z test of two results of `predictionProbability` from independent samples. Neither is turned round. */
export function compareIndependentPk(first: PredictionProbability, second: PredictionProbability): PkDifference {
  for (const [name, value] of Object.entries({ first, second })) {
    if (!value?.jackknife) throw invalid(name, "a result of predictionProbability", value);
  }
  const a = first.jackknife;
  const b = second.jackknife;
  return testDifference(a.estimate - b.estimate, Math.hypot(a.standardError, b.standardError));
}

export interface PairedPkOptions {
  /** The states that the second indicator is judged against, where they differ from the first's. */
  secondState?: Samples;
  /** Corrects the bias twice, as Smith's macro and pk4adi do. They also halve p. */
  macro?: boolean;
}

/**
 * The jackknife t test of two indicators measured at the same points, which are taken to be independent. Neither is
 * turned round: negate an indicator that runs the other way.
 */
export function comparePairedPk(
  first: Samples,
  second: Samples,
  state: Samples,
  { secondState, macro = false }: PairedPkOptions = {},
): PkDifference {
  const [a, b, y, otherY = y] = completeRows({ first, second, state, ...(secondState && { secondState }) }, 2);
  const counts = [countPairs(a, y), countPairs(b, otherY)];
  const [pkA, pkB] = counts
    .map((each) => pkFromCounts(each))
    .map((each) => (macro ? each.jackknife.estimate : each.pk));
  return pairedDifference(pkA, pkB, [pkWithoutEach(counts[0], a.length), pkWithoutEach(counts[1], a.length)]);
}
