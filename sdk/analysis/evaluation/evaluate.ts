import { checkChoice, checkNumber, checkOptions, invalid } from "../../errors/checks.js";
import type { Direction } from "../statistics/pk.js";
import { rankCorrelation } from "../statistics/rank-tests.js";
import { DIRECTIONS } from "../statistics/roc.js";
import { insufficient, pairsOf, pick, spreadRows } from "../statistics/samples.js";
import { listed } from "../study/names.js";
import { type Names, namesOf, STUDY_OPTIONS, type Tables } from "../study/options.js";
import { directionAlong, STATE_OPTIONS, type StateOptions, statesOf } from "../study/states.js";
import { openStudy } from "../study/study.js";
import { type Rows, rowsByLabel } from "../tables/labels.js";
import { agreementOf } from "./agreement.js";
import { classesOf } from "./classes.js";
import { compareGroups, compareIndices, type Setting } from "./comparisons.js";
import { detectionOf, eventsOf } from "./detection.js";
import { hasTwoStates, type Observations, observationsOf, rowsWithValues, statesAt } from "./observations.js";
import { predictionOf } from "./prediction.js";
import type { Comparison, Evaluation, IndexEvaluation } from "./types.js";

export interface EvaluateOptions extends StateOptions {
  /** The columns to judge, by name or pattern. By default every column of numbers in the first table. */
  index?: Names;
  /** Which way every index should run as the state rises. By default, the way that it does. */
  direction?: Direction;
  /** For sensitivity and specificity. By default the one nearest the ROC curve's corner. */
  cutoff?: number;
  /** Compares each index with this one. By default, two or three named indices are compared with each other. */
  compare?: string;
  /** A column of groups, between which each index's Pk is compared. */
  group?: string;
  /** Adds the errors, correlations and Bland-Altman limits of an index on the same scale as the state. */
  agreement?: boolean;
  /** Adds `points`, for charts. */
  points?: boolean;
}

const OPTIONS = ["index", "direction", "cutoff", "compare", "group", "agreement", "points"];
const MOST_POINTS = 1500;
const MOST_COMPARED = 3;
const MOST_REASONS = 3;

/** Why these rows give no Pk, if they do not. */
function flawOf(observations: Observations): [code: string, reason: string] | undefined {
  const { values, order } = observations;
  if (order.length === 0) return ["no-values", "no value in any row that has a state"];
  if (values[order[0]] === values[order[order.length - 1]]) return ["constant-column", "constant"];
  return hasTwoStates(observations) ? undefined : ["one-class", "values in one class only"];
}

function pointsOf({ values, levels }: Observations, used: Rows): IndexEvaluation["points"] {
  const rows = rowsWithValues(values, used);
  const some = pick(rows, spreadRows(rows.length, MOST_POINTS));
  return { state: [...statesAt(levels, some)], index: [...pick(values, some)] };
}

function judgeChannel(setting: Setting, names: string[], channel: string | undefined, options: EvaluateOptions) {
  const { study, states, used } = setting;
  const truth = states.positive && { ...states.positive, events: eventsOf(study, states.positive.ofRow), used };
  const rule = {
    cutoff: options.cutoff,
    direction: options.direction && directionAlong(states, used, options.direction),
  };
  const flawed = new Map<string, { reason: string; names: string[] }>();
  const judged = names.flatMap((name): IndexEvaluation[] => {
    const observations = observationsOf(setting.valuesOf(name), states, used);
    const [code, reason] = flawOf(observations) ?? [];
    if (code && reason) {
      flawed.set(code, { reason, names: [...(flawed.get(code)?.names ?? []), name] });
      return [];
    }
    const { length } = observations.order;
    const rho = rankCorrelation(observations, states.levels);
    const evaluation = {
      index: name,
      channel,
      n: length,
      dropped: used.length - length,
      ...predictionOf(observations, options.direction),
      spearman: rho,
      ...classesOf(observations, states, used),
      detection: truth && detectionOf(observations, truth, rule),
      agreement: options.agreement ? agreementOf(observations, rho) : undefined,
      points: options.points && states.isNumber ? pointsOf(observations, used) : undefined,
    };
    return [evaluation];
  });
  for (const [code, { reason, names }] of flawed) {
    study.warnings.add({ code, message: `Left out (${reason}): ${listed(names, 20)}.`, channel });
  }
  return judged;
}

/**
 * Judges indices against a known state: Pk, and as the state allows, the ROC curve, sensitivity and specificity, each
 * class's quartiles, and agreement. Every interval is given over rows, as in the papers, and over patients.
 *
 * @throws `insufficient-data` if the state has one class, the tables do not overlap, or no index can be judged.
 * @example
 * evaluate({ sef95: [12, 14, 22, 25], awake: [0, 0, 1, 1] }, { state: "awake" }).indices[0].pk; // 1
 */
export function evaluate(tables: Tables, options: EvaluateOptions): Evaluation {
  checkOptions(options, [...STATE_OPTIONS, ...OPTIONS, ...STUDY_OPTIONS]);
  if (options.direction !== undefined) checkChoice("direction", options.direction, DIRECTIONS);
  checkNumber("cutoff", options.cutoff ?? 0);
  const study = openStudy(tables, options, options.patient ?? "patient");
  const states = statesOf(study, options);
  if (options.cutoff !== undefined && !states.positive) {
    throw invalid("positive (--positive)", "given, to say what the cutoff detects", options.positive);
  }
  if (options.agreement && !states.isNumber) {
    throw invalid("For agreement, the state", "a column of numbers", states.name);
  }
  const groups = options.group === undefined ? undefined : study.column(options.group, "--group");
  const asked = namesOf("index", options.index);
  const isMeasure = (name: string): boolean => !states.bookkeeping.includes(name) && name !== groups?.name;
  const [standard] = options.compare === undefined ? [] : study.expand([options.compare], "--compare", isMeasure);
  const names = [...new Set([...study.expand(asked, "--index", isMeasure), ...(standard ? [standard] : [])])];

  const indices: IndexEvaluation[] = [];
  const comparisons: Comparison[] = [];
  for (const [channel, used] of states.used) {
    const setting = { study, states, used, valuesOf: (name: string) => study.column(name, "--index").numbers() };
    const judged = judgeChannel(setting, names, channel, options);
    const isPair = ([a, b]: IndexEvaluation[]): boolean =>
      standard ? [a.index, b.index].includes(standard) : asked.length > 0 && names.length <= MOST_COMPARED;
    const standardLast = judged.toSorted((a, b) => Number(a.index === standard) - Number(b.index === standard));
    indices.push(...judged);
    comparisons.push(
      ...pairsOf(standardLast)
        .filter(isPair)
        .map((pair) => compareIndices(setting, pair)),
    );
    if (groups) comparisons.push(...judged.flatMap((each) => compareGroups(setting, each, groups.labels())));
  }
  if (indices.length === 0) {
    throw insufficient(`No index can be judged. ${study.warnings.latest(MOST_REASONS)}`);
  }
  const patients = new Set([...states.used.values()].flatMap((rows) => [...rowsByLabel(states.patient, rows).keys()]))
    .size;
  const { name: state, order, rows } = states;
  return {
    state,
    lag: options.lag || undefined,
    order,
    positive: states.positive?.name,
    rows,
    patients,
    indices,
    comparisons,
    warnings: study.warnings.gathered(),
  };
}
