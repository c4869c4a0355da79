// How much of a phase there is, how much of it could be used, and how much was suppressed.
import type { Interval } from "../cases/phases.js";
import { MINUTE } from "../study/stamps.js";
import type { Study } from "../study/study.js";
import { labelAt } from "../tables/labels.js";
import { findColumn, type Table } from "../tables/table.js";
import type { Timed } from "./thresholds.js";

export const COVERAGE_FIGURES = ["start_s", "end_s", "duration_s", "usable_share", "suppression_min"];
export const COVERAGE_COLUMNS = ["artefact", "bsr"];

function secondsWhere({ rows, seconds }: Timed, weight: (row: number) => number): number {
  let total = 0;
  for (const row of rows) total += seconds[row] * weight(row);
  return total;
}

/** The stretches of suppression in each channel, from a table of events. */
function suppressionsIn(events: Table | undefined): Map<string, Interval[]> | undefined {
  const [channel, onset, duration, kind] = ["channel", "onset", "duration", "kind"].map(
    (name) => events && findColumn(events, name),
  );
  if (!channel || !onset || !duration || !kind) return undefined;
  const channels = channel.labels();
  const onsets = onset.numbers();
  const durations = duration.numbers();
  const found = new Map(channels.names.map((name): [string, Interval[]] => [name, []]));
  kind.texts().forEach((text, row) => {
    if (text === "suppression") found.get(labelAt(channels, row))?.push([onsets[row], onsets[row] + durations[row]]);
  });
  return found;
}

/** The seconds of the rows that lie within the stretches. */
function overlap({ rows, time, seconds }: Timed, stretches: readonly Interval[]): number {
  let total = 0;
  let first = 0;
  for (const row of rows) {
    const from = time[row] - seconds[row];
    while (first < stretches.length && stretches[first][1] <= from) first++;
    for (let k = first; k < stretches.length && stretches[k][0] < time[row]; k++) {
      total += Math.max(0, Math.min(time[row], stretches[k][1]) - Math.max(from, stretches[k][0]));
    }
  }
  return total;
}

/**
 * Gives COVERAGE_FIGURES for `all` the rows of a phase, of which `kept` meet the conditions. A row is usable if it has
 * no artefact or, in a table that does not say, if it has any of the `values`.
 */
export function coverageOf(study: Study, events: Table | undefined, values: readonly (Float64Array | undefined)[]) {
  const artefacts = study.has("artefact") ? study.column("artefact", "artefact").labels() : undefined;
  const isClean = artefacts?.names.map((name) => /^(|0|NA|none|false)$/i.test(name));
  const isUsable = (row: number): boolean =>
    artefacts
      ? Boolean(isClean?.[artefacts.codes[row]])
      : values.some((column) => column && !Number.isNaN(column[row]));
  const ratios = findColumn(study.first.sheet, "bsr")?.numbers();
  const suppressions = suppressionsIn(events);

  function suppressed(channel: string, kept: Timed): number {
    if (!ratios || kept.rows.every((row) => Number.isNaN(ratios[row]))) return NaN;
    return suppressions
      ? overlap(kept, suppressions.get(channel) ?? [])
      : secondsWhere(kept, (row) => ratios[row] / 100 || 0);
  }

  return (channel: string, all: Timed, kept: Timed): number[] => {
    const { rows, time, seconds } = all;
    const duration = secondsWhere(all, () => 1);
    const usable = secondsWhere(kept, (row) => Number(isUsable(row)));
    const start = time[rows[0]] - seconds[rows[0]];
    return [start, time[rows[rows.length - 1]] ?? NaN, duration, usable / duration, suppressed(channel, kept) / MINUTE];
  };
}
