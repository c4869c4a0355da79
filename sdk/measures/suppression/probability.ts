// Chemali's filter: the log-odds of suppression follow a random walk, and each second shows a binomial count of it.

import { exp } from "../../../bindings/math.js";
import { singleColumn } from "../../engine/measure.js";
import { number } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import { bsr, suppressionBy } from "./bsr.js";

/** Frames a second. */
const FRAMES = 10;
/** The variance of the log-odds at the start, at even odds. So wide a guess gives way to the first second. */
const FIRST_VARIANCE = 4;
/** The log-odds stay within this, about 1 in 1,000, so that hours without suppression leave no longer memory. */
const GREATEST_ODDS = 7;
const TOLERANCE = 1e-9;

const logistic = (odds: number): number => 1 / (1 + exp(-odds));

/** Solves x = `prior` + `variance` · FRAMES · (`share` − logistic(x)) by Newton. Steps over 1 could swing for ever. */
function likeliestOdds(prior: number, variance: number, share: number): number {
  let odds = prior;
  for (let step = Infinity; Math.abs(step) > TOLERANCE; odds += Math.max(-1, Math.min(1, step))) {
    const p = logistic(odds);
    step = (prior - odds + variance * FRAMES * (share - p)) / (1 + variance * FRAMES * p * (1 - p));
  }
  return odds;
}

export const suppressionProbability = singleColumn("", {
  name: "bsp",
  description: "Burst suppression probability, 0 to 1",
  source: "Chemali 2013",
  parameters: { variance: number(0.001, "of the log-odds' step each second; more follows faster", 1e-6, 1) },
  create(signal, parameters) {
    const percents = suppressionBy(signal, { ...signal.parameters(bsr), window: 1, asFound: true });
    let odds = 0;
    let variance = FIRST_VARIANCE;
    return eachRow(signal, "bsp", (row) => {
      variance = Math.min(FIRST_VARIANCE, variance + parameters.variance);
      if (Number.isNaN(percents.get(row))) return Number.NaN;
      odds = Math.max(-GREATEST_ODDS, Math.min(GREATEST_ODDS, likeliestOdds(odds, variance, percents.get(row) / 100)));
      const p = logistic(odds);
      variance = 1 / (1 / variance + FRAMES * p * (1 - p));
      return p;
    });
  },
});
