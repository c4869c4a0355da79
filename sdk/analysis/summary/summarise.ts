import { checkNumber, checkOptions } from "../../errors/checks.js";
import type { Warning } from "../../errors/error.js";
import { CASE_OPTIONS, type CaseOptions, CaseStream, type Piece } from "../cases/case-stream.js";
import { type Interval, phaseFinder, rowsWithin, WHOLE } from "../cases/phases.js";
import type { CaseInput, Cases } from "../cases/pieces.js";
import { gather, quantilesInPlace } from "../statistics/quantiles.js";
import { insufficient, mean } from "../statistics/samples.js";
import { demandColumn, expandColumns } from "../study/columns.js";
import { type Names, namesOf } from "../study/options.js";
import { heldTwice } from "../study/sheet.js";
import { keepRows, type Rows } from "../tables/labels.js";
import { COVERAGE_COLUMNS, COVERAGE_FIGURES, coverageOf } from "./coverage.js";
import { detailColumns, type OutputColumns } from "./details.js";
import { beyond, parseThreshold, setSeconds, slowRows, THRESHOLD_FIGURES, type Threshold } from "./thresholds.js";

export interface SummariseOptions extends CaseOptions {
  /** The columns to describe, by name or pattern. By default every column of numbers in the first table. */
  columns?: Names;
  /** Thresholds such as `depth=40`. A value equal to one is not beyond it. */
  below?: Names;
  above?: Names;
  /** In seconds. Shorter episodes are not counted as such, though their time and area are. */
  minEpisode?: number;
}

export interface Summary {
  /** A row for each recording, channel and phase. NaN where a figure cannot be had. */
  columns: OutputColumns;
  warnings: Warning[];
}

const OPTIONS = ["columns", "below", "above", "minEpisode"];
const STATISTICS = ["mean", "median", "q1", "q3"];
const EVERY_ROW = new Map<string, Interval[]>([[WHOLE, [[-Infinity, Infinity]]]]);

interface Plan {
  columns: string[];
  /** The columns were asked for by name, so that text in one is an error. */
  areNamed: boolean;
  thresholds: Threshold[];
  leastEpisode: number;
  phasesOf: ReturnType<typeof phaseFinder>;
  /** Columns that proved to hold text. */
  wordy: Set<string>;
}

interface Row {
  recording: string;
  channel: string;
  phase: string;
  figures: Float64Array;
}

function planOf(stream: CaseStream, options: SummariseOptions): Plan {
  const { listings } = stream;
  const asked = namesOf("columns", options.columns);
  const thresholds = (["below", "above"] as const).flatMap((side) =>
    namesOf(side, options[side]).map((text) => {
      const threshold = parseThreshold(side, text);
      return { ...threshold, column: demandColumn(listings, threshold.column, `--${side}`).column.name };
    }),
  );
  return {
    columns: expandColumns(listings, asked, "--columns", (name) => name !== "artefact"),
    areNamed: asked.length > 0,
    thresholds,
    leastEpisode: checkNumber("minEpisode (--min-episode)", options.minEpisode ?? 0, 0),
    phasesOf: phaseFinder(stream),
    wordy: new Set(),
  };
}

function statisticsOf(values: Float64Array | undefined, rows: Rows, room: Float64Array): number[] {
  const present = values ? gather(values, rows, room) : room.subarray(0, 0);
  const average = mean(present);
  const [q1, median, q3] = quantilesInPlace(present, [0.25, 0.5, 0.75]);
  return [average, median, q1, q3];
}

async function rowsOf({ study, events }: Piece, plan: Plan): Promise<Row[]> {
  const time = study.first.settledTime();
  const included = study.included();
  const columnOf = (name: string) => (study.has(name) ? study.column(name, "--columns") : undefined);
  const values = plan.columns.map((name) => {
    const column = columnOf(name);
    if (column?.numeric === false && !plan.areNamed) plan.wordy.add(name);
    return plan.wordy.has(name) ? undefined : column?.numbers();
  });
  const tested = plan.thresholds.map(({ column }) => columnOf(column)?.numbers() ?? time.map(() => NaN));
  const coverage = coverageOf(study, study.has("bsr") ? await events() : undefined, values);
  const seconds = new Float64Array(time.length);
  const room = new Float64Array(time.length);

  return study.first.tracks.flatMap((track) => {
    const { recording, channel } = track;
    setSeconds(seconds, track.rows, time);
    if (track.rows.some((row) => seconds[row] === 0)) {
      study.warnings.addAbout(
        recording,
        "repeated-times",
        "Rows repeat a time, as if of several patients or channels, in",
      );
    }
    const ownSeconds = tested.map((column) => {
      const slow = slowRows(column, track.rows, time);
      const own = slow ? new Float64Array(time.length) : seconds;
      if (slow) setSeconds(own, slow, time);
      return own;
    });
    return Array.from(plan.phasesOf?.(track) ?? EVERY_ROW, ([phase, intervals]) => {
      const all = rowsWithin(track.rows, time, intervals);
      const rows = keepRows(all, (row) => included[row] === 1);
      const figures = [
        ...coverage(channel, { rows: all, time, seconds }, { rows, time, seconds }),
        ...values.flatMap((column) => statisticsOf(column, rows, room)),
        ...plan.thresholds.flatMap((threshold, i) =>
          beyond(tested[i], { rows, time, seconds: ownSeconds[i] }, threshold, plan.leastEpisode),
        ),
      ];
      return { recording, channel, phase, figures: Float64Array.from(figures) };
    });
  });
}

/** In the order of a row's figures; undefined for those that are left out. */
function figureNames({ columns, thresholds, wordy }: Plan, hasSuppression: boolean): (string | undefined)[] {
  return [
    ...COVERAGE_FIGURES.map((name) => (name === "suppression_min" && !hasSuppression ? undefined : name)),
    ...columns.flatMap((column) => STATISTICS.map((figure) => (wordy.has(column) ? undefined : `${figure}_${column}`))),
    ...thresholds.flatMap(({ column, side, limit }) =>
      THRESHOLD_FIGURES.map((figure) => `${column}_${side}_${limit}_${figure}`),
    ),
  ];
}

/** As `summarise`, and of stored tables too. */
export async function summariseCases(cases: Cases | readonly CaseInput[], options: SummariseOptions): Promise<Summary> {
  checkOptions(options, [...OPTIONS, ...CASE_OPTIONS]);
  const stream = await CaseStream.open(cases, options);
  const plan = planOf(stream, options);
  const rows: Row[] = [];
  const tables = new Map<string, string>();
  for await (const piece of stream.pieces([
    ...plan.columns,
    ...plan.thresholds.map(({ column }) => column),
    ...COVERAGE_COLUMNS,
  ])) {
    const { sheet, tracks } = piece.study.first;
    for (const { recording, channel } of tracks) {
      const key = JSON.stringify([recording, channel]);
      if (tables.has(key)) throw heldTwice(tables.get(key) as string, sheet.name, recording);
      tables.set(key, sheet.name);
    }
    for (const row of await rowsOf(piece, plan)) rows.push(row);
  }
  const names = figureNames(
    plan,
    stream.survey.columns.some(({ name }) => name.toLowerCase() === "bsr"),
  );
  const keys = ["recording", "channel", "phase"] as const;
  const columns = {
    ...Object.fromEntries(keys.map((key) => [key, rows.map((row) => row[key])])),
    ...detailColumns(stream, rows, [...keys, ...names.map(String)]),
    ...Object.fromEntries(
      names.flatMap((name, i) => (name ? [[name, Float64Array.from(rows, ({ figures }) => figures[i])]] : [])),
    ),
  };
  const warnings = stream.finish();
  if (rows.length === 0) throw insufficient(`No recording has a phase. ${warnings.at(-1)?.message ?? ""}`);
  return { columns, warnings };
}

/**
 * Describes each phase of each channel of each recording: mean, median and quartiles, time and area beyond thresholds,
 * suppression, and the share that was usable. Files are read a recording at a time, so memory does not grow with them.
 *
 * @example
 * const { columns } = await summarise({ time_s: [1, 2, 3], depth: [50, 30, 35] }, { below: "depth=40" });
 * columns.depth_below_40_s[0]; // 2
 */
export function summarise(cases: Cases, options: SummariseOptions = {}): Promise<Summary> {
  return summariseCases(cases, options);
}
