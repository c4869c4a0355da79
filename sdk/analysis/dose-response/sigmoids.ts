// The sigmoid Emax model behind an effect site. A shape is ln ke0, then ln EC50 and ln γ of each sigmoid.
import { quantileOfSorted, sortedValues } from "../../signal/order-statistics.js";
import { pick, spreadRows } from "../statistics/samples.js";
import { type Exposure, equilibrate } from "./effect-site.js";
import { minimise, project, type SeparableModel, type Solution } from "./least-squares.js";

export interface Problem {
  exposure: Exposure;
  effect: Float64Array;
  initial: number;
  /** The highest concentration, which sets the scale of EC50. */
  highest: number;
  sigmoids: 1 | 2;
}

// Far beyond any drug's values: a fit that ends on one of these has not determined that parameter.
const KE0_BOUNDS = [Math.log(1e-4), Math.log(1e3)] as const;
const GAMMA_BOUNDS = [Math.log(0.01), Math.log(2000)] as const;
const EC50_REACH = Math.log(1e6);

const KE0_STARTS = [0.005, 0.015, 0.035, 0.07, 0.12, 0.2, 0.35, 0.6, 1, 2, 5, 20];
const GAMMA_STARTS = [1, 3, 8, 30];
const EC50_QUANTILES = [0.02, 0.06, 0.15, 0.3, 0.45, 0.6, 0.75, 0.88, 0.97];
/** The search for starting points sees no more rows than this. */
const SCOUTING_ROWS = 600;
const SCOUTING_STEPS = 25;
const FINALISTS = 3;

const logOf = (site: Float64Array): Float64Array => site.map((value) => Math.log(Math.max(value, 0)));

function hill(logSite: Float64Array, logEc50: number, logGamma: number): Float64Array {
  const gamma = Math.exp(logGamma);
  const share = new Float64Array(logSite.length);
  for (let i = 0; i < share.length; i++) share[i] = 1 / (1 + Math.exp(gamma * (logEc50 - logSite[i])));
  return share;
}

const termsAt = (logSite: Float64Array, shape: readonly number[]): Float64Array[] =>
  (shape.length > 3 ? [1, 3] : [1]).map((at) => hill(logSite, shape[at], shape[at + 1]));

/** The effect at given effect-site concentrations. */
export function response({ shape, offset, weights }: Solution, site: Float64Array): Float64Array {
  const terms = termsAt(logOf(site), shape);
  return site.map((_, i) => terms.reduce((effect, term, k) => effect + weights[k] * term[i], offset));
}

export function modelOf({ exposure, initial, highest, sigmoids }: Problem): SeparableModel {
  const sigmoidBounds = [[Math.log(highest) - EC50_REACH, Math.log(highest) + EC50_REACH] as const, GAMMA_BOUNDS];
  return {
    bounds: [KE0_BOUNDS, ...sigmoidBounds, ...(sigmoids === 2 ? sigmoidBounds : [])],
    at(shape) {
      const { site, slope } = equilibrate(exposure, Math.exp(shape[0]), initial);
      const logSite = logOf(site);
      const terms = termsAt(logSite, shape);
      function slopes(weights: readonly number[]): Float64Array[] {
        const all = shape.map(() => new Float64Array(site.length));
        terms.forEach((share, k) => {
          const byKe0 = all[0];
          const byEc50 = all[2 * k + 1];
          const byGamma = all[2 * k + 2];
          const logEc50 = shape[2 * k + 1];
          const gamma = Math.exp(shape[2 * k + 2]);
          for (let i = 0; i < site.length; i++) {
            if (!(site[i] > 1e-200)) continue;
            const steepness = weights[k] * gamma * share[i] * (1 - share[i]);
            byKe0[i] += (steepness * slope[i]) / site[i];
            byEc50[i] = -steepness;
            byGamma[i] = steepness * (logSite[i] - logEc50);
          }
        });
        return all;
      }
      return { terms, slopes };
    },
  };
}

export function withRows(problem: Problem, rows: ArrayLike<number>): Problem {
  const piecesBefore = Array.from(rows, (row) => problem.exposure.piecesBefore[row]);
  return { ...problem, exposure: { ...problem.exposure, piecesBefore }, effect: pick(problem.effect, rows) };
}

/** For one ke0, the best point of a grid for each steepness. */
function startsAt(problem: Problem, ke0: number): number[][] {
  const logSite = logOf(equilibrate(problem.exposure, ke0, problem.initial).site);
  const sorted = sortedValues(logSite.filter(Number.isFinite));
  const middles = sorted.length > 0 ? EC50_QUANTILES.map((p) => quantileOfSorted(sorted, p)) : [0];
  return GAMMA_STARTS.map(Math.log).map((logGamma) => {
    const singles = middles.map((middle) => ({ shape: [middle, logGamma], terms: [hill(logSite, middle, logGamma)] }));
    const pairs = singles.flatMap((a, i) =>
      singles.slice(i).map((b) => ({ shape: [...a.shape, ...b.shape], terms: [...a.terms, ...b.terms] })),
    );
    const tried = (problem.sigmoids === 1 ? singles : pairs).map(({ shape, terms }) => ({
      shape,
      sse: project(terms, problem.effect).sse,
    }));
    return [Math.log(ke0), ...tried.reduce((best, each) => (each.sse < best.sse ? each : best)).shape];
  });
}

const bySse = (a: Solution, b: Solution): number => a.sse - b.sse;

/** Takes a few steps from each of 48 starting points, and follows the best of them to the end. */
export function fitSigmoids(problem: Problem): Solution {
  const scouting = withRows(problem, spreadRows(problem.effect.length, SCOUTING_ROWS));
  const rough = modelOf(scouting);
  const model = modelOf(problem);
  const scouts = KE0_STARTS.flatMap((ke0) => startsAt(scouting, ke0))
    .map((start) => minimise(rough, scouting.effect, start, SCOUTING_STEPS))
    .sort(bySse)
    .filter((scout, i, all) => i === 0 || scout.sse > all[i - 1].sse * (1 + 1e-6))
    .map(({ shape }) => minimise(model, problem.effect, shape, 2));
  const finalists = scouts.sort(bySse).slice(0, FINALISTS);
  const best = finalists.map(({ shape }) => minimise(model, problem.effect, shape)).sort(bySse)[0];
  if (problem.sigmoids === 1 || best.shape[1] <= best.shape[3]) return best;
  const [ke0, ...rest] = best.shape;
  return { ...best, shape: [ke0, ...rest.slice(2), ...rest.slice(0, 2)], weights: [best.weights[1], best.weights[0]] };
}
