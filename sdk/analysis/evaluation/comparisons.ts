// Which Pk values are compared with which.
import { EegDepthError } from "../../errors/error.js";
import { pairsOf } from "../statistics/samples.js";
import { listed } from "../study/names.js";
import type { States } from "../study/states.js";
import type { Study } from "../study/study.js";
import { type Labels, type Rows, rowsByLabel } from "../tables/labels.js";
import { hasTwoStates, observationsOf, rowsWithValues } from "./observations.js";
import { compareIndependent, comparePaired } from "./prediction.js";
import type { Comparison, IndexEvaluation } from "./types.js";

const MOST_GROUPS = 8;

/** One channel's rows, and how to get an index's values. */
export interface Setting {
  study: Study;
  states: States;
  used: Rows;
  valuesOf(index: string): Float64Array;
}

/** Paired on the rows that both have; independent if they share none that give a Pk. */
export function compareIndices(
  { states, used, valuesOf }: Setting,
  pair: [IndexEvaluation, IndexEvaluation],
): Comparison {
  const directions = pair.map(({ direction }) => direction);
  const shared = pair.reduce((rows, { index }) => rowsWithValues(valuesOf(index), rows), used);
  const observers = (rows: Rows) =>
    pair.map(
      ({ index }) =>
        () =>
          observationsOf(valuesOf(index), states, rows),
    );
  const difference = hasTwoStates({ order: shared, levels: states.levels })
    ? comparePaired(shared, observers(shared), directions)
    : compareIndependent(
        observers(used).map((observe) => observe()),
        directions,
      );
  return { first: pair[0].index, second: pair[1].index, channel: pair[0].channel, ...difference };
}

export function compareGroups(setting: Setting, judged: IndexEvaluation, groupOfRow: Labels): Comparison[] {
  const { study, states, used } = setting;
  const { index, channel, direction } = judged;
  const groups = [...rowsByLabel(groupOfRow, used)].filter(([name]) => name !== "");
  if (groups.length < 2 || groups.length > MOST_GROUPS) {
    const found = `${groups.length}: ${listed(groups.map(([name]) => name))}`;
    throw new EegDepthError("invalid-argument", `--group must tell 2 to ${MOST_GROUPS} groups, but tells ${found}.`);
  }
  const values = setting.valuesOf(index);
  const usable = groups.flatMap(([group, rows]) => {
    const observations = observationsOf(values, states, rows);
    if (hasTwoStates(observations)) return [{ name: `${index} in ${group}`, observations }];
    study.warnings.add({
      code: "one-class",
      message: `${index} has no Pk in the group ${group}, which has one class only.`,
      channel,
    });
    return [];
  });
  return pairsOf(usable).map(([a, b]) => ({
    first: a.name,
    second: b.name,
    channel,
    ...compareIndependent([a.observations, b.observations], [direction, direction]),
  }));
}
