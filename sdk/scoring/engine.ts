import type { Feed } from "../engine/feed.js";
import { Graph } from "../engine/graph.js";
import { Inputs } from "../engine/inputs.js";
import type { Column } from "../engine/measure.js";
import type { Series } from "../engine/series.js";
import type { Signal } from "../engine/signal.js";
import type { Channel } from "../formats/types.js";
import { signalOf } from "./channel-signal.js";
import type { Plan } from "./plan.js";
import type { Scores } from "./types.js";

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
  private readonly graph = new Graph();
  private readonly signal: Signal;
  private readonly outputs: Output[];
  private readonly step: number;
  private cleanSeconds = 0;

  static forSamples(plan: Plan, sampleRate: number, range?: readonly [number, number]): Engine {
    const channel: Channel = { label: "", name: "", sampleRate, sampleCount: Infinity, unit: "µV", kind: "eeg", range };
    return new Engine(plan, [channel], 0);
  }

  constructor(plan: Plan, channels: readonly Channel[], scored: number) {
    const { graph } = this;
    this.step = plan.step;
    this.inputs = new Inputs(graph, channels);
    this.feed = this.inputs.waveform(scored);
    this.signal = signalOf({ graph, plan, inputs: this.inputs, scored, signals: new Map() }, scored, plan.raw);
    this.outputs = plan.columns.map(({ name, measure, index }) => {
      const { window } = plan.parameters(measure);
      const seconds = typeof window === "number" ? window : 0;
      // A report adds the spectrum to what was asked for, and that must not change the warnings.
      const isAside = measure.name === "spectrum" && plan.columns[0].measure !== measure;
      return { name, series: this.signal.measure(measure), index, waitingFor: isAside ? undefined : seconds };
    });
    for (const { name, channel } of trendColumns(channels)) {
      this.outputs.push({ name, series: this.inputs.trend(channel), index: 0 });
    }
  }

  /** The rows up to `until` seconds, for which every feed must have its samples. After the `last` there are no more. */
  rowsUntil(until: number, last: boolean): Scores {
    const { graph, step, outputs } = this;
    const rowsBefore = Math.floor(graph.elapsed / step);
    const time = new Float64Array(Math.floor(until / step) - rowsBefore);
    for (let row = 0; row < time.length; row++) time[row] = (rowsBefore + row + 1) * step;
    const columns = outputs.map(() => new Float64Array(time.length));

    const block = Math.min(BLOCK_SECONDS, Math.ceil(BLOCK_SAMPLES / this.feed.sampleRate));
    while (graph.elapsed < until) {
      const start = graph.elapsed;
      const count = Math.min(block, until - start);
      graph.run(count);
      for (let row = 0; row < count; row++) this.cleanSeconds += this.signal.clean.get(row);
      const done = Math.floor(start / step) - rowsBefore;
      for (let i = 0; i < outputs.length; i++) this.collect(outputs[i], step - 1 - (start % step), columns[i], done);
    }
    for (const { feed } of this.inputs.feeds) feed.release(graph.elapsed);
    if (last) {
      graph.finish();
      this.explainEmptyColumns();
    }
    const named: Record<string, Float64Array> = {};
    for (let i = 0; i < outputs.length; i++) named[outputs[i].name] = columns[i];
    return { time, columns: named, ...graph.takeReports() };
  }

  private collect(output: Output, firstRow: number, column: Float64Array, done: number): void {
    const { data, start, width, count } = output.series;
    for (let row = firstRow, to = done; row < count; row += this.step, to++) {
      const value = data[start + row * width + output.index];
      // Also gives every NaN the same bits.
      if (Number.isFinite(value)) {
        column[to] = value;
        output.waitingFor = undefined;
      } else column[to] = Number.NaN;
    }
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
    if (graph.elapsed < this.step) graph.warn("too-short", `${length}, too short for one row.`, 1);
    else if (empty.length > 0 && 2 * this.cleanSeconds < graph.elapsed) {
      const usable = `${this.cleanSeconds === 0 ? "None" : `Only ${this.cleanSeconds}`} of the ${graph.elapsed} s were usable`;
      graph.warn("no-values", `${usable}, so there is no value of ${list(empty)}.`, 1);
    } else if (unfilled.length > 0) {
      graph.warn("too-short", `${length}, too short to fill the window of ${list(unfilled)}.`, 1);
    }
  }
}
