// One row of figures for a channel, gathered while its rows go by.
import { allocate, copyIn, withScratch } from "../../bindings/memory.js";
import { kernels } from "../../bindings/module.js";
import type { TableColumn } from "../formats/tables/score-fields.js";
import type { ScoreEvent, Scores } from "../scoring/types.js";

export interface ChannelSummary {
  channel: string;
  /** By column of the summary. Null where the measure was scored but gave no value. */
  figures: Record<string, number | null>;
}

/** Medians are exact up to this many rows, 36 hours of them. Beyond it they are of evenly spaced rows. */
const MOST_ROWS_KEPT = 1 << 17;
const DEPTH_RANGE = 20;
const DEPTH_RANGES = 5;
const EPILEPTIFORM_FLAGS = ["monophasic", "spike"];

const hasMedian = ({ name, labels }: TableColumn): boolean =>
  !labels && !name.startsWith("trend_") && !EPILEPTIFORM_FLAGS.includes(name);

/** Sorting every column would cost a tenth of what scoring does. */
function median(values: Float32Array): number {
  const { length } = values;
  return withScratch(() =>
    kernels().medianOfSingles(copyIn(values, Float32Array), length, allocate(1024 + 4 * length)),
  );
}

export class Summariser {
  private readonly columns: readonly TableColumn[];
  private readonly duration: number;
  private readonly stride: number;
  private readonly kept: Map<string, Float32Array>;
  private readonly rowsAtDepth = new Float64Array(DEPTH_RANGES);
  private step = 1;
  private rows = 0;
  private usableRows = 0;
  private judgedRows = 0;
  private epileptiformRows = 0;
  private suppressedSeconds = 0;

  constructor(columns: readonly TableColumn[], duration: number) {
    this.columns = columns;
    this.duration = duration;
    const expectedRows = Math.ceil(duration) + 2;
    this.stride = Math.ceil(expectedRows / MOST_ROWS_KEPT);
    const room = (): Float32Array => new Float32Array(Math.ceil(expectedRows / this.stride));
    this.kept = new Map(columns.filter(hasMedian).map(({ name }) => [name, room()]));
  }

  add({ time, columns, events }: Scores): void {
    if (this.rows === 0 && time.length > 0) this.step = time[0];
    for (const [name, kept] of this.kept) this.keep(columns[name], kept);
    this.rows += time.length;
    if (columns.depth) this.countDepths(columns.depth);
    if (columns.artefact) this.countUsable(columns.artefact);
    if (columns.monophasic || columns.spike) {
      this.countFlags(columns.monophasic ?? columns.spike, columns.spike ?? columns.monophasic);
    }
    this.countSuppression(events);
  }

  /** A figure is left out where the measure that it rests on was not asked for. */
  figures(): ChannelSummary["figures"] {
    const has = (wanted: string): boolean => this.columns.some(({ name }) => name === wanted);
    const keptRows = Math.ceil(this.rows / this.stride);
    const medians = new Map([...this.kept].map(([name, kept]) => [name, median(kept.subarray(0, keptRows))]));
    const ifMeasured = (name: string, value: number): number => (Number.isNaN(medians.get(name)) ? NaN : value);
    const figures: Record<string, number> = { duration_s: this.duration };
    if (has("artefact")) figures.usable_share = this.usableRows / this.rows;
    for (let range = 0; has("depth") && range < DEPTH_RANGES; range++) {
      const name = `depth_${range * DEPTH_RANGE}_${(range + 1) * DEPTH_RANGE}_s`;
      figures[name] = ifMeasured("depth", this.rowsAtDepth[range] * this.step);
    }
    if (has("bsr")) figures.suppression_s = ifMeasured("bsr", this.suppressedSeconds);
    if (EPILEPTIFORM_FLAGS.some(has)) {
      figures.epileptiform_s = this.judgedRows > 0 ? this.epileptiformRows * this.step : NaN;
      figures.epileptiform_share = this.epileptiformRows / this.judgedRows;
    }
    for (const [name, value] of medians) figures[`median_${name}`] = value;
    return Object.fromEntries(Object.entries(figures).map(([name, x]) => [name, Number.isFinite(x) ? x : null]));
  }

  private keep(values: Float64Array, kept: Float32Array): void {
    const { rows, stride } = this;
    let at = Math.ceil(rows / stride);
    if (stride === 1) kept.set(values, at);
    else for (let row = at * stride - rows; row < values.length; row += stride) kept[at++] = values[row];
  }

  private countDepths(depths: Float64Array): void {
    for (let row = 0; row < depths.length; row++) {
      if (depths[row] >= 0) this.rowsAtDepth[Math.min(Math.floor(depths[row] / DEPTH_RANGE), DEPTH_RANGES - 1)]++;
    }
  }

  private countUsable(reasons: Float64Array): void {
    for (let row = 0; row < reasons.length; row++) if (!(reasons[row] > 0)) this.usableRows++;
  }

  private countFlags(monophasic: Float64Array, spike: Float64Array): void {
    for (let row = 0; row < spike.length; row++) {
      if (monophasic[row] >= 0 || spike[row] >= 0) this.judgedRows++;
      if (monophasic[row] === 1 || spike[row] === 1) this.epileptiformRows++;
    }
  }

  private countSuppression(events: readonly ScoreEvent[]): void {
    for (const { kind, duration } of events) if (kind === "suppression") this.suppressedSeconds += duration;
  }
}
