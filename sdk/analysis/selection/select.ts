import type { FeatureSettings } from "../../engine/measure.js";
import { checkInteger, checkNumber, checkOptions, invalid } from "../../errors/checks.js";
import { checkDetectorName, DETECTOR, type Detector } from "../../measures/states/detector.js";
import { detectionOf, eventsOf } from "../evaluation/detection.js";
import { hasTwoStates, type Observations, observationsOf } from "../evaluation/observations.js";
import { predictionOf } from "../evaluation/prediction.js";
import { walkRoc } from "../statistics/roc.js";
import { insufficient, isConstant, pick, sum } from "../statistics/samples.js";
import { listed } from "../study/names.js";
import { type Names, namesOf, STUDY_OPTIONS, type Tables } from "../study/options.js";
import { directionAlong, STATE_OPTIONS, type StateOptions, type States, statesOf } from "../study/states.js";
import { openStudy, type Study } from "../study/study.js";
import { joinRowLists, keepRows, labelAt, type Rows, rowsByLabel } from "../tables/labels.js";
import { discriminants } from "./discriminant.js";
import { floatingSearch, type Subset, smallestSufficient } from "./search.js";
import { type SplitOptions, testPatients } from "./split.js";
import type { ChannelSearch, FeatureSet, Performance, Selection } from "./types.js";

export interface SelectOptions extends StateOptions, SplitOptions {
  /** The columns to choose from, by name or pattern. By default every column of numbers but the trends. */
  features?: Names;
  /** The default is 3, as in the paper. */
  maxFeatures?: number;
  /** The share by which a further feature must lower the error. The default is 0.01. */
  threshold?: number;
  /** A column of groups, such as techniques, that both sets get equal shares of. */
  group?: string;
  /** The detector's name, and so its column's. The default is `detector`. */
  name?: string;
  /** The `raw`, `preset` and `set` that the features were scored with. The detector then warns if others are used. */
  settings?: FeatureSettings;
}

const OPTIONS = ["features", "maxFeatures", "threshold", "test", "testShare", "seed", "group", "name", "settings"];
/** A feature that lacks a value more often than this would take most rows away from the others. */
const MOST_MISSING = 0.5;
const LEAST_ROWS_A_FEATURE = 3;

interface Task {
  study: Study;
  states: States;
  truth: Int8Array;
  features: Map<string, Float64Array>;
  maxFeatures: number;
  threshold: number;
}

function searchChannel(task: Task, channel: string | undefined, all: Rows) {
  const { study, features, maxFeatures } = task;
  const valuesOf = (name: string): Float64Array => features.get(name) as Float64Array;
  const keep = (names: string[], code: string, reason: string, isFlawed: (values: Float64Array) => boolean) => {
    const flawed = names.filter((name) => isFlawed(valuesOf(name)));
    if (flawed.length > 0)
      study.warnings.add({ code, message: `Left out (${reason}): ${listed(flawed, 20)}.`, channel });
    return names.filter((name) => !flawed.includes(name));
  };
  const countIn = (values: Float64Array): number => keepRows(all, (row) => !Number.isNaN(values[row])).length;
  const fullest = Math.max(...[...features.values()].map(countIn));
  const isSparse = (values: Float64Array): boolean => countIn(values) <= (1 - MOST_MISSING) * fullest;
  const present = keep([...features.keys()], "no-values", "mostly without a value", isSparse);
  const rows = present.map(valuesOf).reduce((kept, values) => keepRows(kept, (row) => !Number.isNaN(values[row])), all);
  const truth = pick(task.truth, rows);
  if (rows.length < LEAST_ROWS_A_FEATURE * maxFeatures || isConstant(truth)) {
    const message = `The development set has ${rows.length} rows with every feature, ${sum(truth)} of them positive: too few, or one class only.`;
    study.warnings.add({ code: "one-class", message, channel });
    return [];
  }
  const names = keep(present, "constant-column", "constant", (values) => isConstant(pick(values, rows)));
  if (names.length === 0) return [];
  const discriminant = discriminants(
    names.map((name) => pick(valuesOf(name), rows)),
    truth,
  );
  const subsets = floatingSearch(names.length, maxFeatures, (subset) => discriminant(subset).rmse);
  const described = ({ features, error }: Subset): FeatureSet => ({
    features: features.map((i) => names[i]),
    rmse: error,
  });
  const chosen = smallestSufficient(subsets, task.threshold);
  const { weights, r2 } = discriminant(chosen.features);
  const search: ChannelSearch = {
    channel,
    ...described(chosen),
    r2,
    candidates: names.length,
    rows: { used: rows.length, dropped: all.length - rows.length },
    bySize: subsets.map(described),
  };
  return [{ search, weights }];
}

/** As in the paper's equation 4, the weights' sizes add up to 1, so that entropies combine into an entropy. */
function normalised(weights: number[]): number[] {
  const scale = sum(weights.map(Math.abs)) * (sum(weights) < 0 ? -1 : 1);
  return weights.map((weight) => (scale === 0 ? 1 / weights.length : weight / scale));
}

/** The cutoff lies halfway from the best point to the next value, so that rounding cannot move a row across it. */
function ruleOf(index: Observations, truth: Int8Array): Pick<Detector, "cutoff" | "direction"> {
  const { best, at, length, direction } = walkRoc(index, (row) => truth[row] === 1);
  return { direction, cutoff: (at(best).cutoff + at(Math.min(best + 1, length - 1)).cutoff) / 2 };
}

function performanceOf(
  { study, states, truth }: Task,
  index: Float64Array,
  used: Rows,
  detector: Detector,
): Performance | undefined {
  const observations = observationsOf(index, states, used);
  const detection = detectionOf(observations, { ofRow: truth, events: eventsOf(study, truth), used }, detector);
  if (!detection || !hasTwoStates(observations)) return undefined;
  const { pk, jackknife, overPatients } = predictionOf(observations, directionAlong(states, used, detector.direction));
  const dropped = used.length - observations.order.length;
  return { patients: observations.patientNames, dropped, pk, jackknife, overPatients, ...detection };
}

function kindsOfPatients({ study, states, truth }: Task, group: string | undefined): Map<string, string> {
  const groups = group === undefined ? undefined : study.column(group, "--group").labels();
  return new Map(
    Array.from(rowsByLabel(states.patient, joinRowLists([...states.used.values()])), ([patient, rows]) => {
      const classes = [...new Set(pick(truth, rows))].sort();
      return [patient, `${classes} ${groups && labelAt(groups, rows[0])}`];
    }),
  );
}

/**
 * Builds a detector as Särkelä and others did (Anesthesiology 2007;107:928): a floating forward search for the few
 * features of one channel whose linear discriminant best tells the positive classes from the rest. Features, weights,
 * channel and cutoff come from the development patients alone.
 *
 * @throws `insufficient-data` if the development set has one class only, or no feature varies.
 */
export function selectFeatures(tables: Tables, options: SelectOptions): Selection {
  checkOptions(options, [...STATE_OPTIONS, ...OPTIONS, ...STUDY_OPTIONS]);
  const name = checkDetectorName(options.name ?? "detector");
  const maxFeatures = checkInteger("maxFeatures (--max-features)", options.maxFeatures ?? 3, 1, 30);
  const threshold = checkNumber("threshold", options.threshold ?? 0.01, 0, 1);
  const study = openStudy(tables, options, options.patient ?? "patient");
  const states = statesOf(study, options);
  const { positive } = states;
  if (!positive) throw invalid("positive (--positive)", `given, to say what to detect in ${states.name}`, undefined);
  const isMeasure = (column: string): boolean =>
    ![...states.bookkeeping, options.group].includes(column) && !column.startsWith("trend_");
  const names = study.expand(namesOf("features", options.features), "--features", isMeasure);
  const features = new Map(names.map((column) => [column, study.column(column, "--features").numbers()]));
  const task = { study, states, truth: positive.ofRow, features, maxFeatures, threshold };

  const tested = testPatients(kindsOfPatients(task, options.group), options);
  const rowsOf = (channel: string | undefined, isTest: boolean): Rows =>
    keepRows(states.used.get(channel) as Rows, (row) => tested.has(labelAt(states.patient, row)) === isTest);
  const searches = [...states.used.keys()]
    .flatMap((channel) => searchChannel(task, channel, rowsOf(channel, false)))
    .sort((a, b) => b.search.r2 - a.search.r2);
  if (searches.length === 0) throw insufficient(`No features can be selected. ${study.warnings.latest(1)}`);

  const { channel, features: columns } = searches[0].search;
  const terms = normalised(searches[0].weights).map((weight, i) => ({ column: columns[i], weight }));
  const index = terms.reduce((total, { column, weight }) => {
    const values = features.get(column) as Float64Array;
    return total.map((value, row) => value + weight * values[row]);
  }, new Float64Array(study.first.sheet.rowCount));
  const development = rowsOf(channel, false);
  const rule = ruleOf(observationsOf(index, states, development), task.truth);
  const { raw, preset, set } = options.settings ?? {};
  // Without its settings, it is no more than a detector of the first version.
  const known = options.settings && { version: DETECTOR.version, settings: { raw, preset, set } };
  const detector: Detector = {
    format: DETECTOR.format,
    version: 1,
    name,
    features: terms,
    ...rule,
    detects: positive.name,
    channel,
    ...known,
  };
  const test = performanceOf(task, index, rowsOf(channel, true), detector);
  if (!test) {
    const cause = tested.size > 0 ? `The test set (${listed(tested)}) lacks a class` : "There is no test set";
    study.warnings.add({ code: "untested", message: `${cause}. The development set's figures flatter the detector.` });
  }
  const developed = performanceOf(task, index, development, detector);
  if (!developed) throw insufficient("The development set has one level of --order only.");
  const channels = searches.map(({ search }) => search);
  const { name: state, rows } = states;
  return {
    detector,
    state,
    positive: positive.name,
    rows,
    channels,
    development: developed,
    test,
    warnings: study.warnings.gathered(),
  };
}
