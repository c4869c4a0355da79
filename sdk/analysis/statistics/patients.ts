// Successive seconds of one patient are not independent, so these intervals leave out whole patients, one at a time.
// Unlike a bootstrap that needs no seed, and costs no more than the estimate itself however many patients there are.
import { student975 } from "./distributions.js";
import { countOrdered, countPairs, type PairCounts, totalsOf } from "./pair-counts.js";
import { type Estimate, jackknifeError, pkOf } from "./pk.js";
import type { Levels, Ordered } from "./ranks.js";
import { pick, sum } from "./samples.js";

/** The rows of each patient. */
export type Patients = readonly Uint32Array[];

/** `without` holds the estimate without each patient in turn. */
export function overPatients(estimate: number, without: Float64Array): Estimate {
  const standardError = jackknifeError(without);
  const reach = student975(without.length - 1) * standardError;
  return { estimate, standardError, interval: [estimate - reach, estimate + reach] };
}

/** For a probability. The interval is made on the logit scale, which keeps it between 0 and 1. */
export function shareOverPatients(share: number, without: Float64Array): Estimate {
  const { standardError, interval } = overPatients(share, without);
  // Where every patient agrees, as at 0 or 1, leaving one out says nothing about the next.
  if (standardError < 1e-12) return { estimate: share, standardError, interval: [NaN, NaN] };
  const factor = Math.exp((interval[1] - share) / (share * (1 - share)));
  const againstOdds = (1 - share) / share;
  return { estimate: share, standardError, interval: [1 / (1 + againstOdds * factor), 1 / (1 + againstOdds / factor)] };
}

/** Σ top / Σ bottom without each patient in turn, from each patient's own sums. */
export function ratioWithoutEach(top: readonly number[], bottom: readonly number[]): Float64Array {
  const allTop = sum(top);
  const allBottom = sum(bottom);
  return Float64Array.from(top, (own, i) => (allTop - own) / (allBottom - bottom[i]));
}

/**
 * Each patient's own Pk (NaN with one state only), and the pooled Pk without that patient. `patients` has each one's
 * rows in the order of the indicator, and `patientOf` their place in it.
 */
export function pkByPatient(
  { values }: Ordered,
  levels: Levels,
  pooled: PairCounts,
  patients: Patients,
  patientOf: (row: number) => number,
): { own: Float64Array; without: Float64Array } {
  const all = totalsOf(pooled);
  const touching = patients.map(() => ({ lead: 0, others: 0 }));
  for (let i = 0; i < pooled.rows.length; i++) {
    const theirs = touching[patientOf(pooled.rows[i])];
    theirs.lead += pooled.lead[i];
    theirs.others += pooled.others[i];
  }
  const own = new Float64Array(patients.length);
  const without = new Float64Array(patients.length);
  patients.forEach((order, patient) => {
    // Among very many levels, a patient's own are fewer to count.
    const count = (): PairCounts =>
      levels.values.length > order.length
        ? countPairs(pick(values, order), pick(levels.codes, order))
        : countOrdered({ values, order }, levels);
    const { lead, others } = patients.length === 1 ? all : totalsOf(count());
    own[patient] = pkOf(lead, others);
    // Taking out both ends of each of the patient's pairs takes out those within the patient twice.
    without[patient] = pkOf(
      all.lead - 2 * touching[patient].lead + lead,
      all.others - 2 * touching[patient].others + others,
    );
  });
  return { own, without };
}
