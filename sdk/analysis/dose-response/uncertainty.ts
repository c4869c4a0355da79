import { NORMAL_975 } from "../statistics/pk.js";
import { correlation } from "../statistics/rank-tests.js";
import { coSpread, extent, sum } from "../statistics/samples.js";
import { crossProducts, invertProducts, minimise, type SeparableModel, type Solution } from "./least-squares.js";
import { modelOf, type Problem } from "./sigmoids.js";
import type { ParameterName, Parameters } from "./types.js";

const SHAPE_NAMES = ["ke0", "ec50", "gamma", "ec50Second", "gammaSecond"] as const;
/** A rate, a concentration or a slope is undetermined if its 95% interval reaches beyond this factor each way. */
const WIDEST_FACTOR = 3;
/** A level is undetermined if its interval reaches beyond this share of the observed range each way. */
const WIDEST_SHARE = 0.5;
/** The F ratio, for independent rows, below which the curve explains no more than a search finds in noise. */
const LEAST_F = 4;
const PROFILE_STEPS = 8;
/** Residuals that stay alike for longer than this part of a recording are the model's misfit, not noise. */
const LEAST_INDEPENDENT_ROWS = 20;

/** By how much the variance of an estimate grows when successive residuals are alike. */
export function varianceInflation(autocorrelation: number): number {
  return autocorrelation > 0 ? (1 + autocorrelation) / (1 - autocorrelation) : 1;
}

/** The least residual with one element of the shape held `by` away from the best, and the rest fitted again. */
function profile(model: SeparableModel, effect: Float64Array, shape: number[], k: number, by: number): number {
  const bounds = model.bounds.map((range, i) => (i === k ? ([shape[k] + by, shape[k] + by] as const) : range));
  return minimise({ ...model, bounds }, effect, shape, PROFILE_STEPS).sse;
}

/** The parameters by name, their standard errors from the Jacobian, and which of them the data leave open. */
export function describeSolution(problem: Problem, solution: Solution) {
  const { shape, offset, weights, residuals, sse } = solution;
  const model = modelOf(problem);
  const { terms, slopes } = model.at(shape);
  // Each level's derivative is the share of the effect that has reached it and not gone on to the next.
  const reached = [problem.effect.map(() => 1), ...terms];
  const levels = reached.map((share, k) => share.map((value, i) => value - (reached[k + 1]?.[i] ?? 0)));
  const jacobian = [...slopes(weights), ...levels];
  const degrees = residuals.length - jacobian.length;
  const errors = invertProducts(crossProducts(jacobian), 1e30)
    .diag()
    .map((variance) => Math.sqrt((variance * sse) / degrees));

  const total = coSpread(problem.effect);
  // What is left of an exact fit is rounding, which may look like anything.
  const autocorrelation = sse > 1e-9 * total ? correlation(residuals.subarray(1), residuals.subarray(0, -1)) : NaN;
  const fullInflation = varianceInflation(autocorrelation);
  const explains = (total - sse) / (jacobian.length - 1) > (LEAST_F * fullInflation * sse) / degrees;
  const inflation = Math.min(fullInflation, Math.max(1, degrees / LEAST_INDEPENDENT_ROWS));
  const tolerable = sse * (1 + (NORMAL_975 ** 2 * inflation) / degrees);
  const [least, greatest] = extent(problem.effect);

  const levelNames: ParameterName[] = problem.sigmoids === 1 ? ["e0", "emax"] : ["e0", "plateau", "emax"];
  const parameters = {} as Parameters;
  const standardErrors = {} as Parameters;
  const undetermined: ParameterName[] = [];
  [...SHAPE_NAMES.slice(0, shape.length), ...levelNames].forEach((name, k) => {
    const isLevel = k >= shape.length;
    const value = isLevel ? offset + sum(weights.slice(0, k - shape.length)) : Math.exp(shape[k]);
    parameters[name] = value;
    standardErrors[name] = isLevel ? errors[k] : value * errors[k];
    const widest = isLevel ? WIDEST_SHARE * (greatest - least) : Math.log(WIDEST_FACTOR);
    const narrow = NORMAL_975 * Math.sqrt(inflation) * errors[k] <= widest;
    // The Jacobian misses a residual that flattens further off, as it does when ke0 is too fast for the sampling.
    const flattens = (by: number): boolean => profile(model, problem.effect, shape, k, by) < tolerable;
    if (!explains || !narrow || (!isLevel && [widest, -widest].some(flattens))) undetermined.push(name);
  });
  return { parameters, standardErrors, autocorrelation, undetermined, r2: 1 - sse / total };
}
