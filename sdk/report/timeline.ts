// One channel's scores in the form that the charts draw. The viewer holds every row; a report holds means of rows.
import type { Annotation } from "../formats/types.js";
import { ARTEFACTS } from "../quality/artefacts.js";
import type { ScoreEvent } from "../scoring/types.js";

/** In seconds of the recording. */
export interface Span {
  start: number;
  end: number;
}

/** Equal intervals: value i stands for (i, i + 1] × `interval` seconds after `start`. */
export interface Grid {
  start: number;
  interval: number;
}

export interface Series {
  name: string;
  unit: string;
  description: string;
  /** The seconds that a row covers, where its measure states them. */
  window?: number;
  /** The user asked for it beyond the usual ones, by a measure, a model or a table, and so wants it in sight. */
  isAdded?: boolean;
  /** The mean of the rows in each interval of the timeline, or NaN. */
  values: Float32Array;
}

/** The density spectral array, one byte a cell. */
export interface Spectra extends Grid {
  /** Evenly spaced and rising, in Hz. */
  frequencies: number[];
  /** Spectrum after spectrum, as `levelOf` gives them. */
  levels: Uint8Array;
}

export interface Stretch extends Pick<ScoreEvent, "onset" | "duration"> {
  /** Where it stands for several events: the seconds between them. */
  between?: number;
}

/** The events of one kind. */
export interface Lane {
  kind: string;
  count: number;
  seconds: number;
  /** In order and apart. Where there are very many, close neighbours are joined. */
  stretches: Stretch[];
}

/** It spans the part that was scored. Its interval is a whole number of steps. */
export interface Timeline extends Span, Grid {
  channel: string;
  /** Seconds between rows of the table. */
  step: number;
  series: Series[];
  spectra?: Spectra;
  lanes: Lane[];
  annotations: Annotation[];
  /** By column: the value at or below which the pattern is flagged. */
  cutoffs: Record<string, number>;
  /** Of the warnings that came with the rows. */
  warningCodes: string[];
}

/** A stretch of one channel's signal, in µV. */
export interface Excerpt {
  start: number;
  sampleRate: number;
  samples: Float32Array;
}

/** An excerpt as a page of EEG shows it. */
export interface Strip extends Excerpt {
  name: string;
  isEeg?: boolean;
  /** Those that touch the excerpt. Undefined where the channel has not been scored. */
  events?: ScoreEvent[];
}

export const EXCERPT_SECONDS = 10;

export const TREND_PREFIX = "trend_";
export const isTrend = ({ name }: Series): boolean => name.startsWith(TREND_PREFIX);

/** Whether events of this kind are seconds that were set aside. */
export const isArtefact = (kind: string): boolean => (ARTEFACTS as readonly string[]).includes(kind);

export function eventsWithin(events: readonly ScoreEvent[], start: number, end: number): ScoreEvent[] {
  return events.filter(({ onset, duration }) => onset < end && onset + duration > start);
}

export const NO_LEVEL = 0;
const LEVELS_PER_DECIBEL = 2;
const LEVEL_AT_0_DB = 128;

/** A density in µV²/Hz as a byte: half-decibel steps from -63.5 to 63.5 dB. */
export function levelOf(density: number): number {
  if (Number.isNaN(density)) return NO_LEVEL;
  return Math.max(1, Math.min(255, Math.round(10 * Math.log10(density) * LEVELS_PER_DECIBEL + LEVEL_AT_0_DB)));
}

export const decibelsOf = (level: number): number => (level - LEVEL_AT_0_DB) / LEVELS_PER_DECIBEL;

/** The place of the value that covers `time`. */
export const placeOf = (time: number, { start, interval }: Grid): number => Math.ceil((time - start) / interval) - 1;

/** The value of the last row at or before `time`. */
export function valueAt(values: Float32Array, timeline: Timeline, time: number): number {
  return values[placeOf(Math.floor(time / timeline.step) * timeline.step, timeline)] ?? NaN;
}
