// Pk with both accounts of its error, and the comparison of two.
import { countPairs } from "../statistics/pair-counts.js";
import { pkByPatient, shareOverPatients } from "../statistics/patients.js";
import { type Direction, type Estimate, pkFromCounts, pkWithoutEach } from "../statistics/pk.js";
import { pairedDifference, testDifference } from "../statistics/pk-comparison.js";
import { mean, standardDeviation } from "../statistics/samples.js";
import { welchDegrees } from "../statistics/student.js";
import type { Observations } from "./observations.js";
import type { Comparison } from "./types.js";

function turned({ estimate, standardError, interval }: Estimate): Estimate {
  return { estimate: 1 - estimate, standardError, interval: [1 - interval[1], 1 - interval[0]] };
}

function predict({ index, state, patients }: Observations, given?: Direction) {
  const counts = countPairs(index, state);
  const raw = pkFromCounts(counts);
  const direction = given ?? raw.direction;
  const orient = (pk: number): number => (direction === "falls" ? 1 - pk : pk);
  const { own, without } = pkByPatient(index, state, counts, patients);
  return {
    direction,
    pk: orient(raw.pk),
    rawPk: raw.pk,
    jackknife: direction === "falls" ? turned(raw.jackknife) : raw.jackknife,
    own: own.map(orient),
    withoutPatient: without.map(orient),
    withoutRow: () => pkWithoutEach(counts).map(orient),
  };
}

export function predictionOf(observations: Observations, given?: Direction) {
  const { direction, pk, rawPk, jackknife, own, withoutPatient } = predict(observations, given);
  const known = own.filter((value) => !Number.isNaN(value));
  return {
    direction,
    pk,
    rawPk,
    jackknife,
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

/** Of two indices at the same rows. */
export function comparePaired(pair: Observations[], directions: Direction[]): Difference {
  const [a, b] = pair.map((observations, i) => predict(observations, directions[i]));
  return {
    kind: "paired",
    pk: [a.pk, b.pk],
    overRows: pairedDifference(a.pk, b.pk, [a.withoutRow(), b.withoutRow()]),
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
  const degrees = welchDegrees(first.variance, first.degrees, second.variance, second.degrees);
  return {
    kind: "independent",
    pk: [a.pk, b.pk],
    overRows: testDifference(
      a.jackknife.estimate - b.jackknife.estimate,
      Math.hypot(a.jackknife.standardError, b.jackknife.standardError),
    ),
    overPatients:
      everyone.length < a.own.length + b.own.length
        ? pairedDifference(a.pk, b.pk, [first.without, second.without])
        : testDifference(a.pk - b.pk, Math.sqrt(first.variance + second.variance), degrees),
  };
}
