// Fits the animal study's two database methods to stretches of EEG that a user has marked.

import { Engine } from "../engine/engine.js";
import { column, type Measure } from "../engine/measure.js";
import { LONGEST_WINDOW } from "../engine/parameters.js";
import {
  checkChoice,
  checkInteger,
  checkOptions,
  checkPositive,
  checkSamples,
  invalid,
  type Samples,
} from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { checkFreeName } from "../measures/registry.js";
import { FEATURE_LENGTHS, FEATURES, type Feature, featureSeries } from "../measures/states/features.js";
import { LEVELS } from "../measures/states/levels.js";
import {
  contrastOf,
  type SimilarStateModel,
  type StateModel,
  similarState,
  type TwoLimitStatesModel,
  twoLimitStates,
} from "../measures/states/models.js";
import { median } from "../signal/order-statistics.js";
import { Plan } from "./plan.js";
import type { ScoreSettings } from "./types.js";

/** A piece of one channel in which the state is known. It must hold at least one window. */
export interface MarkedStretch {
  /** A level from 0 to 100, or awake (100), excited (80), light (60), surgical (40), deep (20) or isoelectric (0). */
  state: string | number;
  /** In µV. */
  samples: Samples;
  sampleRate: number;
}

/** Score with the `raw` and the `preset` that the model was fitted with. */
export interface StateFitOptions extends Pick<ScoreSettings, "raw" | "preset"> {
  /** Burg's spectrum (the default), or the histogram of amplitudes. */
  feature?: Feature["feature"];
  /** In whole seconds. Default 20. */
  window?: number;
  /** Of the model's column. Default: the method and the feature, as `two_limit_states_spectrum`. */
  name?: string;
}

const OPTIONS = ["feature", "window", "name", "raw", "preset"];
/** The histogram reaches so many standard deviations of the largest state to each side. */
const HISTOGRAM_REACH = 4;

/** Undefined for what names no state. */
export function levelOfState(state: unknown): number | undefined {
  const text = `${state}`.trim().toLowerCase();
  if (Object.hasOwn(LEVELS, text)) return LEVELS[text as keyof typeof LEVELS];
  return /^\d+(\.\d+)?$/.test(text) && Number(text) <= 100 ? Number(text) : undefined;
}

export function checkState(state: unknown): number {
  const level = levelOfState(state);
  if (level === undefined) throw invalid("A state", `${Object.keys(LEVELS).join(", ")}, or 0 to 100`, state);
  return level;
}

/** The stretches of each state, by falling level. */
function groupByLevel(stretches: readonly MarkedStretch[], most: number): [number, MarkedStretch[]][] {
  if (!Array.isArray(stretches)) throw invalid("stretches", "an array of { state, samples, sampleRate }", stretches);
  const groups = new Map<number, MarkedStretch[]>();
  for (const stretch of stretches) {
    const level = checkState(stretch?.state);
    checkSamples("A stretch's samples", stretch.samples);
    checkPositive("A stretch's sampleRate", stretch.sampleRate);
    groups.set(level, [...(groups.get(level) ?? []), stretch]);
  }
  if (groups.size < 2 || groups.size > most) {
    throw invalid("The number of marked states", most === 2 ? "2" : "at least 2", groups.size);
  }
  return [...groups].sort(([a], [b]) => b - a);
}

/** The rows of a state's stretches in which the first column has a value. */
function rowsOf(plan: Plan, stretches: readonly MarkedStretch[], window: number): number[][] {
  const warnings = new Set<string>();
  const rows = stretches.flatMap(({ samples, sampleRate }) => {
    const engine = Engine.forSamples(plan, sampleRate);
    engine.feed.push(samples);
    const scores = engine.rowsUntil(engine.feed.wholeSeconds(true), true);
    for (const { message } of scores.warnings) warnings.add(message);
    const columns = Object.values(scores.columns);
    return Array.from(scores.time, (_, row) => columns.map((values) => values[row])).filter(([first]) => first >= 0);
  });
  if (rows.length > 0) return rows;
  const problem = `No stretch marked ${stretches[0].state} holds a usable window of ${window} s.`;
  throw new EegDepthError("insufficient-data", [problem, ...warnings, "Mark longer or cleaner ones."].join(" "));
}

function featureMeasure(feature: Feature): Measure {
  return {
    name: "feature",
    description: "",
    parameters: {},
    columns: () => Array.from({ length: FEATURE_LENGTHS[feature.feature] }, (_, k) => column(`feature_${k}`, "", "")),
    create: (signal) => featureSeries(signal, feature),
  };
}

const meanOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value) / values.length;

function fitStates(stretches: readonly MarkedStretch[], options: StateFitOptions, method: string, most: number) {
  const { raw, preset } = options;
  const kind = checkChoice("feature", options.feature ?? FEATURES[0], FEATURES);
  const window = checkInteger("window", options.window ?? 20, 2, LONGEST_WINDOW);
  const name = options.name ?? `${method}_${kind}`;
  checkFreeName(name);
  const groups = groupByLevel(stretches, most);

  const feature: Feature = { feature: kind, window };
  if (kind === "histogram") {
    const powers = new Plan({ raw, preset, step: 1, measures: ["power"], set: { "power.window": window } });
    const totalOf = (bands: number[]): number => bands.slice(0, -1).reduce((sum, power) => sum + (power || 0));
    const largest = Math.max(...groups.map(([, group]) => median(rowsOf(powers, group, window).map(totalOf))));
    feature.binWidth = (2 * HISTOGRAM_REACH * Math.sqrt(largest)) / FEATURE_LENGTHS.histogram;
  }
  const plan = new Plan({ raw, preset, step: 1, measures: ["feature"] }, [featureMeasure(feature)]);
  const windows = groups.map(([, group]) => rowsOf(plan, group, window));
  const states = windows.map((rows, s) => ({
    level: groups[s][0],
    windows: rows.length,
    mean: rows[0].map((_, k) => meanOf(rows.map((row) => row[k]))),
  }));
  const twin = states.find((state, s) => states.slice(0, s).some(({ mean }) => `${mean}` === `${state.mean}`));
  if (twin) throw new EegDepthError("insufficient-data", `The state at ${twin.level} has the same ${kind} as another.`);
  const model: Omit<StateModel, "format"> = { version: 1, name, raw: plan.raw, ...feature, states };
  return { model, windows };
}

/**
 * The animal study's "two limit states". The model scores 100 for the higher of the two marked states and 0 for the
 * lower. Save it as JSON, and pass it to `score` in `models`.
 */
export function fitTwoLimitStates(
  stretches: readonly MarkedStretch[],
  options: StateFitOptions = {},
): TwoLimitStatesModel {
  checkOptions(options, OPTIONS);
  const { model, windows } = fitStates(stretches, options, "two_limit_states", 2);
  const [upper, lower] = windows.map((rows) => meanOf(rows.map((row) => contrastOf(model.states, row))));
  if (!(upper > lower)) {
    throw new EegDepthError("insufficient-data", `The ${model.feature} does not tell the two states apart.`);
  }
  return { format: twoLimitStates.format, ...model, contrasts: [upper, lower] };
}

/**
 * The animal study's "finding the similar state". The model scores the level of the nearest marked state, smoothed
 * over `smoothing` seconds (default 30). Save it as JSON, and pass it to `score` in `models`.
 */
export function fitSimilarState(
  stretches: readonly MarkedStretch[],
  options: StateFitOptions & { smoothing?: number } = {},
): SimilarStateModel {
  checkOptions(options, [...OPTIONS, "smoothing"]);
  const smoothing = checkInteger("smoothing", options.smoothing ?? 30, 1, LONGEST_WINDOW);
  return { format: similarState.format, ...fitStates(stretches, options, "similar_state", Infinity).model, smoothing };
}
