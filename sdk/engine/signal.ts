import type { Channel } from "../formats/types.js";
import type { Measure, Schema, Values } from "./measure.js";
import type { Series } from "./series.js";

/** Every measure sees the signal at this rate, in µV. */
export const RATE = 128;

/** Writes the `count` rows of the current block. Scratch memory that it allocates is freed after it. */
export type Step = (out: Series, count: number) => void;

/** Chooses another channel of the recording, given the index of the one being scored. */
export type Pick = (channels: readonly Channel[], own: number) => number | undefined;

/** A stretch of one kind of activity. Times are seconds from the start of the recording. */
export interface ScoreEvent {
  onset: number;
  duration: number;
  kind: string;
}

/**
 * One channel as measures see it. They build on it by deriving series, which are computed a block of seconds at a
 * time. A row must not depend on where the blocks begin.
 */
export interface Signal {
  /** 128 samples a second; zeros in seconds that are not clean. */
  readonly samples: Series;
  /** 1 for a second that measures may use, else 0. */
  readonly clean: Series;
  /** For each second, an index into ARTEFACTS. */
  readonly artefact: Series;
  /** 1 where the EEG of the latest seconds looks awake: muscle tone over little slow activity. 0 when `raw`. */
  readonly waking: Series;
  /** No conditioning, and no window with a second missing. */
  readonly raw: boolean;
  /** The highest frequency in Hz that the samples can hold. */
  readonly highest: number;
  /** Seconds before the current block. Row r ends at `elapsed` + r + 1. */
  readonly elapsed: number;

  /** A stage, set up once for each `key`, so that all who ask for it share the work. */
  derive(key: string, width: number, setUp: () => Step, fill?: number): Series;
  /** Another measure's columns, side by side, with the user's parameters. */
  measure(measure: Measure): Series;
  parameters<S extends Schema>(measure: Measure<S>): Values<S>;
  /** Any one column of the catalogue, of a model or of a plugin. */
  column(name: string): Series;
  /** Another channel, treated like this one unless `raw`. Undefined if there is none. */
  companion(pick: Pick, raw?: boolean): Signal | undefined;
  /** The latest value of a slow channel in each second. Undefined if there is none. */
  trend(pick: Pick): Series | undefined;

  /** Reports an event that became known with `row` of the current block. */
  emit(row: number, event: ScoreEvent): void;
  /** Only the first warning of each code is kept. Give `row` when the cause lies in the signal. */
  warn(code: string, message: string, row?: number): void;
  /** Runs when the signal has ended, at `elapsed`. */
  atEnd(finish: () => void): void;
}
