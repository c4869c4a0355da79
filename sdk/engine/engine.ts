import { packFinite } from "../../bindings/arrays.js";
import { newRows, type Rows, withScratch } from "../../bindings/rows.js";
import type { Warning } from "../errors/error.js";
import type { Channel } from "../formats/types.js";
import { atRowsAskedFor, signalOf } from "./channel-signal.js";
import type { Feed } from "./feed.js";
import { Graph } from "./graph.js";
import { Inputs } from "./inputs.js";
import type { EnginePlan } from "./plan.js";
import type { Series } from "./series.js";
import type { Column, ScoreEvent } from "./signal.js";

/** Finished rows. A value that cannot be had is NaN. */
export interface Scores {
  /** The second at which each row's windows end. */
  time: Float64Array;
  columns: Record<string, Float64Array>;
  /** The events that ended within these rows. */
  events: ScoreEvent[];
  warnings: Warning[];
}

/** A block's series should stay in the processor's cache. */
const BLOCK_SECONDS = 128;
const BLOCK_SAMPLES = 1 << 17;

interface Output {
  name: string;
  series: Series;
  index: number;
  /** The seconds of its window, while it has had no value. Undefined once it has, and for trends. */
  waitingFor?: number;
}

/** A column for each slow channel, with that channel's index. */
export function trendColumns(channels: readonly Channel[]): (Column & { channel: number })[] {
  return [...channels.entries()]
    .filter(([, { kind }]) => kind === "trend")
    .map(([channel, { name, unit }]) => ({
      name: `trend_${name}`,
      unit,
      description: `${name}, as recorded`,
      channel,
    }));
}

/** Scores one channel. Its owner pushes samples to the feeds, and then takes the rows that they have completed. */
export class Engine {
  readonly inputs: Inputs;
  /** The feed of the channel being scored. */
  readonly feed: Feed;
  /** The seconds of signal after which no row is asked for. */
  readonly lastSecond: number;
  private readonly graph: Graph;
  private readonly clean: Series;
  private readonly outputs: Output[];
  private cleanSeconds = 0;
  private hasRows = false;

  static forSamples(plan: EnginePlan, sampleRate: number, facts?: Pick<Channel, "range" | "filters">): Engine {
    const channel: Channel = { label: "", name: "", sampleRate, sampleCount: Infinity, unit: "µV", kind: "eeg" };
    return new Engine(plan, [{ ...channel, ...facts }], 0);
  }

  constructor(plan: EnginePlan, channels: readonly Channel[], scored: number) {
    this.graph = new Graph(plan);
    this.lastSecond = Math.floor(plan.end - plan.startTime);
    this.inputs = new Inputs(this.graph, channels, plan.raw);
    this.feed = this.inputs.waveform(scored);
    const context = { graph: this.graph, plan, inputs: this.inputs, scored, signals: new Map() };
    const signal = atRowsAskedFor(signalOf(context, scored, plan.raw), context);
    this.clean = signal.clean;
    this.outputs = plan.columns.map(({ name, measure, index }) => {
      const { window } = plan.parameters(measure);
      const seconds = typeof window === "number" ? window : 0;
      const isAside = measure.backdrop && plan.columns[0].measure !== measure;
      return { name, series: signal.measure(measure), index, waitingFor: isAside ? undefined : seconds };
    });
    for (const { name, channel } of trendColumns(channels)) {
      this.outputs.push({ name, series: this.inputs.trend(channel), index: 0 });
    }
  }

  /** The rows up to `seconds`, for which every feed must have its samples. After the `last` there are no more. */
  rowsUntil(seconds: number, last: boolean): Scores {
    const { graph, outputs } = this;
    const { step, startTime } = graph.timing;
    const until = Math.min(seconds, this.lastSecond);
    const first = graph.elapsed + graph.firstRow + 1;
    const time = new Float64Array(Math.max(0, Math.floor((until - first) / step) + 1));
    for (let row = 0; row < time.length; row++) time[row] = startTime + (first + row * step);
    this.hasRows ||= time.length > 0;

    const columns: Record<string, Float64Array> = {};
    withScratch(() => {
      const table = newRows(outputs.length, time.length);
      let done = 0;
      graph.run(until, Math.min(BLOCK_SECONDS, Math.ceil(BLOCK_SAMPLES / this.feed.sampleRate)), () => {
        done += this.collect(table.columns(done));
      });
      for (let i = 0; i < outputs.length; i++) columns[outputs[i].name] = table.row(i).toArray();
    });
    for (const { feed } of this.inputs.feeds) feed.release(seconds);
    if (last) {
      graph.finish();
      this.explainEmptyColumns();
    }
    return { time, columns, ...graph.takeReports() };
  }

  /** Lays the block's rows of each output along a row of `table`, and returns their number. */
  private collect(table: Rows): number {
    const { clean, outputs } = this;
    const { firstRow, timing } = this.graph;
    for (let row = 0; row < clean.count; row++) this.cleanSeconds += clean.get(row);
    for (let i = 0; i < outputs.length; i++) {
      const { series, index } = outputs[i];
      const values = series.slice(firstRow, series.count, timing.step).columns(index);
      if (packFinite(values, table.row(i))) outputs[i].waitingFor = undefined;
    }
    return clean.slice(firstRow, clean.count, timing.step).count;
  }

  private explainEmptyColumns(): void {
    const { graph } = this;
    const empty = this.outputs.filter(({ waitingFor }) => waitingFor !== undefined);
    const list = (outputs: Output[]): string =>
      outputs
        .slice(0, 4)
        .map(({ name }) => name)
        .join(", ") + (outputs.length > 4 ? ` and ${outputs.length - 4} more` : "");
    const unfilled = empty.filter(({ waitingFor = 0 }) => waitingFor > graph.elapsed);
    const length = `The signal is only ${+(this.feed.received / this.feed.sampleRate).toFixed(2)} s long`;
    if (!this.hasRows) {
      const { start, startTime } = graph.timing;
      const problem =
        start > startTime || graph.elapsed >= this.lastSecond
          ? `No row lies between the start and the end that were asked for, in the ${graph.elapsed} s up to there.`
          : `${length}, too short for one row.`;
      graph.warn("too-short", problem, 1);
    } else if (empty.length > 0 && 2 * this.cleanSeconds < graph.elapsed) {
      const usable = `${this.cleanSeconds === 0 ? "None" : `Only ${this.cleanSeconds}`} of the ${graph.elapsed} s were usable`;
      graph.warn("no-values", `${usable}, so there is no value of ${list(empty)}.`, 1);
    } else if (unfilled.length > 0) {
      graph.warn("too-short", `${length}, too short to fill the window of ${list(unfilled)}.`, 1);
    }
  }
}
