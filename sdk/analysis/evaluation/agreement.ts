import { student975 } from "../statistics/distributions.js";
import { fitLine } from "../statistics/line.js";
import { overPatients, ratioWithoutEach } from "../statistics/patients.js";
import { correlation } from "../statistics/rank-tests.js";
import { coSpread, mean, pick, standardDeviation } from "../statistics/samples.js";
import { type Observations, statesAt } from "./observations.js";
import type { Agreement } from "./types.js";

export function agreementOf({ values, levels, order, patients }: Observations, spearman: number): Agreement {
  const index = pick(values, order);
  const state = statesAt(levels, order);
  const n = index.length;
  const errors = index.map((value, i) => value - state[i]);
  const bias = mean(errors);
  const sd = standardDeviation(errors);
  const standardError = sd / Math.sqrt(n);
  const reach = student975(n - 1) * standardError;
  const without = ratioWithoutEach(
    patients.map((rows) => rows.reduce((total, row) => total + values[row] - levels.values[levels.codes[row]], 0)),
    patients.map(({ length }) => length),
  );
  const { intercept, slope } = fitLine(state, index);
  return {
    bias: {
      value: bias,
      overRows: { estimate: bias, standardError, interval: [bias - reach, bias + reach] },
      overPatients: overPatients(bias, without),
    },
    sd,
    limits: [bias - 1.96 * sd, bias + 1.96 * sd],
    meanAbsoluteError: mean(errors.map(Math.abs)),
    rootMeanSquareError: Math.sqrt(mean(errors.map((error) => error * error))),
    pearson: correlation(index, state),
    spearman,
    concordance: (2 * coSpread(index, state)) / (coSpread(index) + coSpread(state) + n * bias * bias),
    intercept,
    slope,
  };
}
