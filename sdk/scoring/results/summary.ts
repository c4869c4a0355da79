// One row of figures for a channel, gathered while its rows go by.

import { medianOfSingles } from "../../../bindings/arrays.js";
import type { TableColumn } from "../../formats/tables/score-fields.js";
import type { ScoreEvent, Scores } from "../types.js";

export interface ChannelSummary {
  channel: string;
  /** By column of the summary. Null where the measure was scored but gave no value. */
  figures: Record<string, number | null>;
}

/** Keeps columns for their medians, which need every row. */
export interface RowStore {
  add(columns: readonly Float64Array[]): void;
  /** Each whole column in turn. */
  drain(): Iterable<Float32Array>;
}

const DEPTH_RANGE = 20;
const DEPTH_RANGES = 5;
const FLAGS = ["monophasic", "spike", "epileptiform"];

const hasMedian = ({ name, labels }: TableColumn): boolean =>
  !labels && !name.startsWith("trend_") && !FLAGS.includes(name);

export class Summariser {
  private readonly columns: readonly TableColumn[];
  private readonly duration: number;
  private readonly withMedians: string[];
  private readonly kept: RowStore;
  private readonly rowsAtDepth = new Float64Array(DEPTH_RANGES);
  private readonly firstTimes: number[] = [];
  private rows = 0;
  private usableRows = 0;
  private judgedRows = 0;
  private epileptiformRows = 0;
  private suppressedSeconds = 0;

  constructor(columns: readonly TableColumn[], duration: number, storeFor: (columnCount: number) => RowStore) {
    this.columns = columns;
    this.duration = duration;
    this.withMedians = columns.filter(hasMedian).map(({ name }) => name);
    this.kept = storeFor(this.withMedians.length);
  }

  add({ time, columns, events }: Scores): void {
    this.firstTimes.push(...time.subarray(0, 2 - this.firstTimes.length));
    this.kept.add(this.withMedians.map((name) => columns[name]));
    this.rows += time.length;
    if (columns.depth) this.countDepths(columns.depth);
    if (columns.artefact) this.countUsable(columns.artefact);
    if (columns.epileptiform) this.countFlags(columns.epileptiform);
    this.countSuppression(events);
  }

  /** Ask once, at the end. A figure is left out where the measure that it rests on was not asked for. */
  figures(): ChannelSummary["figures"] {
    const has = (wanted: string): boolean => this.columns.some(({ name }) => name === wanted);
    const medians = new Map(
      Array.from(this.kept.drain(), (values, index) => [this.withMedians[index], medianOfSingles(values)]),
    );
    const ifMeasured = (name: string, value: number): number => (Number.isNaN(medians.get(name)) ? NaN : value);
    const figures: Record<string, number> = { duration_s: this.duration };
    if (has("artefact")) figures.usable_share = this.usableRows / this.rows;
    for (let range = 0; has("depth") && range < DEPTH_RANGES; range++) {
      const name = `depth_${range * DEPTH_RANGE}_${(range + 1) * DEPTH_RANGE}_s`;
      figures[name] = ifMeasured("depth", this.rowsAtDepth[range] * this.step);
    }
    if (has("bsr")) figures.suppression_s = ifMeasured("bsr", this.suppressedSeconds);
    if (has("epileptiform")) {
      figures.epileptiform_s = this.judgedRows > 0 ? this.epileptiformRows * this.step : NaN;
      figures.epileptiform_share = this.epileptiformRows / this.judgedRows;
    }
    for (const [name, value] of medians) figures[`median_${name}`] = value;
    return Object.fromEntries(Object.entries(figures).map(([name, x]) => [name, Number.isFinite(x) ? x : null]));
  }

  /** Seconds between rows, which need not start at the start of the recording. */
  private get step(): number {
    const [first = 1, second] = this.firstTimes;
    return second === undefined ? Math.min(first, this.duration) : second - first;
  }

  private countDepths(depths: Float64Array): void {
    for (let row = 0; row < depths.length; row++) {
      if (depths[row] >= 0) this.rowsAtDepth[Math.min(Math.floor(depths[row] / DEPTH_RANGE), DEPTH_RANGES - 1)]++;
    }
  }

  private countUsable(reasons: Float64Array): void {
    for (let row = 0; row < reasons.length; row++) if (!(reasons[row] > 0)) this.usableRows++;
  }

  private countFlags(flags: Float64Array): void {
    for (let row = 0; row < flags.length; row++) {
      if (flags[row] >= 0) this.judgedRows++;
      if (flags[row] === 1) this.epileptiformRows++;
    }
  }

  private countSuppression(events: readonly ScoreEvent[]): void {
    for (const { kind, duration } of events) if (kind === "suppression") this.suppressedSeconds += duration;
  }
}
