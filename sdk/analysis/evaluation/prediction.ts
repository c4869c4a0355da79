// Pk with both accounts of its error, and the comparison of two.
import { countOrdered, totalsOf } from "../statistics/pair-counts.js";
import { pkByPatient, shareOverPatients } from "../statistics/patients.js";
import { type Direction, type Estimate, pkFromCounts, pkOf } from "../statistics/pk.js";
import { jackknifedDifference, pairedDifference, testDifference } from "../statistics/pk-comparison.js";
import { mean, pick, standardDeviation } from "../statistics/samples.js";
import { welchDegrees } from "../statistics/student.js";
import type { Rows } from "../tables/labels.js";
import type { Observations } from "./observations.js";
import type { Comparison } from "./types.js";

function turned({ estimate, standardError, interval }: Estimate): Estimate {
  return { estimate: 1 - estimate, standardError, interval: [1 - interval[1], 1 - interval[0]] };
}

function predict(observations: Observations, given?: Direction) {
  const { levels, patients, patientOf } = observations;
  const counts = countOrdered(observations, levels);
  const all = totalsOf(counts);
  const rawPk = pkOf(all.lead, all.others);
  const direction = given ?? (rawPk < 0.5 ? "falls" : "rises");
  const orient = (pk: number): number => (direction === "falls" ? 1 - pk : pk);
  const { own, without } = pkByPatient(observations, levels, counts, patients, patientOf);
  return {
    direction,
    pk: orient(rawPk),
    rawPk,
    jackknifed(): Estimate {
      const { jackknife } = pkFromCounts(counts);
      return direction === "falls" ? turned(jackknife) : jackknife;
    },
    own: own.map(orient),
    withoutPatient: without.map(orient),
    /** Adds Pk without each row, times `sign`, to that row's sum. */
    addWithoutRow(sums: Float64Array, sign: number): void {
      const { rows, lead, others } = counts;
      for (let i = 0; i < rows.length; i++)
        sums[rows[i]] += sign * orient(pkOf(all.lead - 2 * lead[i], all.others - 2 * others[i]));
    },
  };
}

export function predictionOf(observations: Observations, given?: Direction) {
  const { direction, pk, rawPk, jackknifed, own, withoutPatient } = predict(observations, given);
  const known = own.filter((value) => !Number.isNaN(value));
  return {
    direction,
    pk,
    rawPk,
    jackknife: jackknifed(),
    overPatients: shareOverPatients(pk, withoutPatient),
    patients: observations.patientNames.map((patient, i) => ({
      patient,
      n: observations.patients[i].length,
      pk: own[i],
    })),
    patientMean: mean(known),
    patientSd: standardDeviation(known),
  };
}

type Difference = Pick<Comparison, "kind" | "pk" | "overRows" | "overPatients">;

/** Of two indices at the same `rows`. They are observed one after the other, so that only one is held. */
export function comparePaired(rows: Rows, observers: (() => Observations)[], directions: Direction[]): Difference {
  let sums = new Float64Array();
  const [a, b] = observers.map((observe, side) => {
    const observations = observe();
    const { pk, withoutPatient, addWithoutRow } = predict(observations, directions[side]);
    if (side === 0) sums = new Float64Array(observations.values.length);
    addWithoutRow(sums, side === 0 ? 1 : -1);
    return { pk, withoutPatient };
  });
  return {
    kind: "paired",
    pk: [a.pk, b.pk],
    overRows: jackknifedDifference(a.pk, b.pk, pick(sums, rows)),
    overPatients: pairedDifference(a.pk, b.pk, [a.withoutPatient, b.withoutPatient]),
  };
}

/** Of two sets of rows. Where a patient has rows in both, leaving that patient out changes both. */
export function compareIndependent(pair: Observations[], directions: Direction[]): Difference {
  const both = pair.map((observations, i) => predict(observations, directions[i]));
  const [a, b] = both;
  const everyone = [...new Set(pair.flatMap(({ patientNames }) => patientNames))];
  const [first, second] = both.map(({ pk, withoutPatient }, side) => {
    const places = new Map(pair[side].patientNames.map((name, place) => [name, place]));
    return {
      variance: shareOverPatients(pk, withoutPatient).standardError ** 2,
      degrees: withoutPatient.length - 1,
      without: Float64Array.from(everyone, (name) => withoutPatient[places.get(name) ?? -1] ?? pk),
    };
  });
  const overRows = both.map(({ jackknifed }) => jackknifed());
  const degrees = welchDegrees(first.variance, first.degrees, second.variance, second.degrees);
  return {
    kind: "independent",
    pk: [a.pk, b.pk],
    overRows: testDifference(
      overRows[0].estimate - overRows[1].estimate,
      Math.hypot(overRows[0].standardError, overRows[1].standardError),
    ),
    overPatients:
      everyone.length < a.own.length + b.own.length
        ? pairedDifference(a.pk, b.pk, [first.without, second.without])
        : testDifference(a.pk - b.pk, Math.sqrt(first.variance + second.variance), degrees),
  };
}
