import { checkChoice, checkInteger, checkNumber, checkOptions, type Samples } from "../../errors/checks.js";
import type { Warning } from "../../errors/error.js";
import { fitLine } from "../statistics/line.js";
import { predictionProbability } from "../statistics/pk.js";
import { completeRows, extent, insufficient, isConstant, pick, rowsWhere, spreadRows } from "../statistics/samples.js";
import { type Course, prepareCourse } from "./course.js";
import { BETWEEN, type Between, equilibrate, exposureOf } from "./effect-site.js";
import type { Solution } from "./least-squares.js";
import { fitSigmoids, type Problem, response, withRows } from "./sigmoids.js";
import type { DoseResponse, FitSeries, SuppressionLine } from "./types.js";
import { describeSolution, varianceInflation } from "./uncertainty.js";

export interface DoseResponseOptions {
  /** 1 (the default), or 2 for a second sigmoid through burst suppression. Suppressed epochs then stay in the fit. */
  sigmoids?: 1 | 2;
  /**
   * Between two samples the concentration is the `next` one (the default, as in the paper), the `previous`, or
   * `linear`.
   */
  between?: Between;
  /** The effect-site concentration at the first sample. By default 0 or that sample's value, whichever fits better. */
  initial?: number;
  /** Epochs with a suppression ratio above this percentage are left out of the fit. The default is 0. */
  maxSuppression?: number;
  /**
   * The line of the effect on the suppression ratio takes ratios above this. The default is 0; the paper's BIS has 40.
   */
  lineAbove?: number;
  /** Adds `series`, for charts. */
  series?: boolean;
}

export const DOSE_RESPONSE_OPTIONS = [
  "sigmoids",
  "between",
  "initial",
  "maxSuppression",
  "lineAbove",
  "series",
] as const;

const SERIES_ROWS = 1500;
const CURVE_POINTS = 100;
const NOTABLE_AUTOCORRELATION = 0.5;

export function checkDoseResponseOptions(options: DoseResponseOptions) {
  const sigmoids = checkInteger("sigmoids", options.sigmoids ?? 1, 1, 2) as 1 | 2;
  return {
    sigmoids,
    between: checkChoice("between", options.between ?? "next", BETWEEN),
    initial: options.initial === undefined ? undefined : checkNumber("initial", options.initial, 0),
    maxSuppression: checkNumber("maxSuppression", options.maxSuppression ?? (sigmoids === 1 ? 0 : 100), 0, 100),
    lineAbove: checkNumber("lineAbove", options.lineAbove ?? 0, 0, 100),
  };
}

/** The least-squares line index = a − ratio / b over the ratios above `above`, if three or more such epochs differ. */
export function suppressionLine(index: Samples, ratio: Samples, above = 0): SuppressionLine | undefined {
  const [y, x] = completeRows({ index, ratio }, 0);
  const rows = rowsWhere(x.length, (row) => x[row] > above);
  const { intercept, slope, r2 } = fitLine(pick(x, rows), pick(y, rows));
  return rows.length < 3 || Number.isNaN(r2) ? undefined : { a: intercept, b: -1 / slope, r2, n: rows.length };
}

function seriesOf(
  solution: Solution,
  site: Float64Array,
  rest: Record<"time" | "concentration" | "effect", Float64Array>,
  suppressed: (row: number) => boolean,
): FitSeries {
  const rows = spreadRows(site.length, SERIES_ROWS);
  const thin = (values: Float64Array): number[] => Array.from(pick(values, rows));
  const highest = extent(site)[1];
  const axis = Float64Array.from({ length: CURVE_POINTS + 1 }, (_, i) => (highest * i) / CURVE_POINTS);
  return {
    time: thin(rest.time),
    concentration: thin(rest.concentration),
    effectSite: thin(site),
    effect: thin(rest.effect),
    fitted: thin(response(solution, site)),
    suppressed: rows.map(suppressed),
    curve: { effectSite: Array.from(axis), effect: Array.from(response(solution, axis)) },
  };
}

function doubtsAbout({
  converged,
  undetermined,
  autocorrelation,
}: Pick<DoseResponse, "converged" | "undetermined" | "autocorrelation">): Warning[] {
  const warnings: Warning[] = [];
  if (!converged)
    warnings.push({ code: "not-converged", message: "The fit has not converged. Do not rely on its parameters." });
  if (undetermined.length > 0) {
    const message = `The data cannot determine ${undetermined.join(", ")}: very different values fit about as well.`;
    warnings.push({ code: "undetermined", message });
  }
  if (autocorrelation > NOTABLE_AUTOCORRELATION) {
    const factor = Math.sqrt(varianceInflation(autocorrelation)).toFixed(1);
    const message = `Successive residuals are alike, so the true standard errors are at least ${factor} times those given.`;
    warnings.push({ code: "autocorrelated", message });
  }
  return warnings;
}

/**
 * Fits ke0 and a sigmoid Emax curve together to one patient, by least squares from many starting points (Ellerkmann
 * and others, Anesthesiology 2004;101:1275). Look at `converged` and `undetermined` before using a parameter.
 *
 * @throws `insufficient-data` if the effect is constant, there is no drug, or too few rows remain.
 */
export function fitDoseResponse(course: Course, options: DoseResponseOptions = {}): DoseResponse {
  checkOptions(options, DOSE_RESPONSE_OPTIONS);
  const { sigmoids, between, initial, maxSuppression, lineAbove } = checkDoseResponseOptions(options);
  const { time, effect, suppression, drug, dropped, warnings } = prepareCourse(course);
  const suppressed = (row: number): boolean => suppression[row] > maxSuppression;
  const kept = rowsWhere(time.length, (row) => !suppressed(row));
  const unknowns = 2 + 3 * sigmoids;
  if (kept.length < 2 * unknowns) {
    const counts = `${kept.length} (${time.length - kept.length} more are suppressed, ${dropped} incomplete)`;
    throw insufficient(`The fit needs at least ${2 * unknowns} rows, but has ${counts}.`);
  }
  if (isConstant(pick(effect, kept))) throw insufficient(`The effect is constant at ${effect[kept[0]]}.`);

  const exposure = exposureOf(drug.time, drug.concentration, time, between);
  const highest = extent(drug.concentration)[1];
  const attempts = [...new Set(initial === undefined ? [0, drug.concentration[0]] : [initial])].map((level) => {
    const problem: Problem = withRows({ exposure, effect, initial: level, highest, sigmoids }, kept);
    return { problem, solution: fitSigmoids(problem) };
  });
  const { problem, solution } = attempts.reduce((best, each) => (each.solution.sse < best.solution.sse ? each : best));
  const { parameters, r2, ...doubts } = describeSolution(problem, solution);
  const { site } = equilibrate(exposure, parameters.ke0, problem.initial);
  const { pk, direction } = predictionProbability(effect, site);
  const concentration = Float64Array.from(
    exposure.piecesBefore,
    (pieces) => exposure.end[pieces - 1] ?? drug.concentration[0],
  );
  return {
    ...parameters,
    r2,
    pk: Math.max(pk, 1 - pk),
    direction,
    halfTime: Math.LN2 / parameters.ke0,
    ...doubts,
    sse: solution.sse,
    aic: kept.length * Math.log(solution.sse / kept.length) + 2 * (unknowns + 1),
    initial: problem.initial,
    converged: solution.converged,
    rows: { fitted: kept.length, suppressed: time.length - kept.length, dropped },
    suppressionLine: suppressionLine(effect, suppression, lineAbove),
    series: options.series ? seriesOf(solution, site, { time, concentration, effect }, suppressed) : undefined,
    warnings: [...warnings, ...doubtsAbout({ ...doubts, converged: solution.converged })],
  };
}
