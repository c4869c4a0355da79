// What a measure is, and what it may ask of the engine.

import type { WindowEnds } from "../../bindings/arrays.js";
import type { Channel } from "../formats/types.js";
import type { EventKind } from "../generated/names.js";
import type { Schema, Values } from "./parameters.js";
import type { Series } from "./series.js";

/** Every measure sees the signal at this rate, in µV. */
export const RATE = 128;

/** Writes the `count` rows of the current block. Rows that it makes besides are freed after it. */
export type Step = (out: Series, count: number) => void;

/** Chooses another channel of the recording, given the index of the one being scored. */
export type ChannelChoice = (channels: readonly Channel[], own: number) => number | undefined;

/** A stretch of one kind of activity. Times are seconds from the start of the recording. */
export interface ScoreEvent {
  onset: number;
  duration: number;
  kind: EventKind;
}

/**
 * Where one channel's stages are set up. They are computed a block of seconds at a time, in that order, and a row must
 * not depend on where the blocks begin. Row r ends `elapsed` + r + 1 seconds into the signal.
 */
export interface Stages extends WindowEnds {
  /** No conditioning, and no window with a second missing. */
  readonly raw: boolean;
  /** A stage, set up once for each `key`, so that all who ask for it share the work. `before` precedes its first row. */
  derive(key: string, width: number, setUp: () => Step, before?: number): Series;
  /** A further result, which some stage writes beside its own. */
  series(width: number, before?: number): Series;
  /** When a row of the block begins, as the user counts time. For messages. */
  timeOf(row: number): number;
  /** Reports an event that became known with `row` of the current block. */
  emit(row: number, event: ScoreEvent): void;
  /** Only the first warning of each code is kept. Give `row` when the cause lies in the signal. */
  warn(code: string, message: string, row?: number): void;
  /** Runs when the signal has ended, at `elapsed`. Series cannot be read then. */
  atEnd(finish: () => void): void;
}

/** A channel after conditioning, with the verdict on each second. */
export interface PreparedSignal extends Stages {
  readonly channel: Channel;
  /** 128 samples a second; zeros in seconds that are not intact. */
  readonly samples: Series;
  /** The samples as the judge saw them: without mains, but with their drift and their artefacts. */
  readonly unjudged: Series;
  /** 1 for a second that measures may use, else 0. */
  readonly clean: Series;
  /** 1 for a second that is clean or holds only a blink, which spoils nothing above about 10 Hz. Else 0. */
  readonly intact: Series;
  /** For each second, the code of the reason for which it was set aside, or 0. */
  readonly artefact: Series;
  /** 1 where the EEG of the latest seconds looks awake: muscle tone over little slow activity. 0 when `raw`. */
  readonly waking: Series;
  /** What the judge reads of each second, in the columns of `Second` in bindings/activity.ts. */
  activity(): Series;
  /** The highest frequency in Hz that the samples can hold. A filter or a slower stretch may leave less: see `usableBand`. */
  readonly highest: number;
}

/** One channel as measures see it. */
export interface Signal extends PreparedSignal {
  /** For a measure with `independentRows`: the same channel, for the stages whose earlier rows it reads. */
  readonly everySecond: Signal;
  /** Another measure's columns, side by side, with the user's parameters. */
  measure(measure: Measure): Series;
  parameters<S extends Schema>(measure: Measure<S>): Values<S>;
  /** Any one column of the catalogue, of a model or of a plugin. */
  column(name: string): Series;
  /** Another channel, treated like this one unless `raw`, at every second. Undefined if there is none. */
  companion(choose: ChannelChoice, raw?: boolean): Signal | undefined;
  /** The latest value of a slow channel in each second. Undefined if there is none. */
  trend(choose: ChannelChoice): Series | undefined;
}

export interface Column {
  readonly name: string;
  /** Empty for a pure number. */
  readonly unit: string;
  readonly description: string;
  /** With these, each value is an index into them, and tables show that text. */
  readonly labels?: readonly string[];
}

export interface Measure<S extends Schema = Schema> {
  readonly name: string;
  readonly description: string;
  /** The paper that defines it. */
  readonly source?: string;
  readonly parameters: S;
  /**
   * No row depends on the one before. Its stages then compute only the rows that the user asked for: `firstRow`, and
   * every `step`th after it.
   */
  readonly independentRows?: boolean;
  /** Beside other measures, it is not warned of for being empty. */
  readonly backdrop?: boolean;
  columns(parameters: Values<S>): readonly Column[];
  /** Returns a series with one value a second for each column. */
  create(signal: Signal, parameters: Values<S>): Series;
}
