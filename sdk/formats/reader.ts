// What a format's reader gives. Units, channel kinds, bounds and the montage are then handled once, in recording.ts.
import { EegDepthError, type Warning } from "../errors/error.js";
import type { Annotation, ByteSource, Channel, ChannelKind, OpenOptions } from "./types.js";

/**
 * Gives exactly `count` values, NaN where missing, in a new array or at the start of `room`, which is long enough.
 * It is never asked for more than there is.
 */
export type ReadSamples = (first: number, count: number, room?: Float64Array) => Promise<Float64Array>;

export interface StoredChannel extends Pick<Channel, "filters" | "parts"> {
  label: string;
  sampleRate: number;
  /** Gaps included. */
  sampleCount: number;
  /** Without the gaps, where there may be any. */
  storedCount?: number;
  /** As the file spells it, or "". `read`, `range` and `step` are in this unit. */
  unit: string;
  /** Only where the format knows better than the label, unit and rate can tell. */
  kind?: ChannelKind;
  range?: readonly [number, number];
  step?: number;
  read: ReadSamples;
}

export interface Contents {
  format: string;
  channels: StoredChannel[];
  warnings: Warning[];
  /** Seconds since 1970 on the recorder's clock. */
  startTime?: number;
  annotations?(): Promise<Annotation[]>;
  /** Frees what the reader holds. The source and its siblings are closed for it. */
  close?(): Promise<void>;
}

export type Reader = (source: ByteSource, options: OpenOptions) => Promise<Contents>;

/** What the registry knows of a format without loading its reader. Extensions are in lower case, without the dot. */
export interface Format {
  /** For people. */
  name: string;
  /** Of the files that are opened, and that folders are searched for. */
  extensions: readonly string[];
  /** Of the files that lie beside such a file, under its name, and stand for it. */
  companions?: readonly string[];
  /** Of files that are read when named, though no folder is searched for them. */
  extras?: readonly string[];
  /** `head` is the start of the file, one character a byte. */
  matches(head: string, name: string): boolean;
  load(): Promise<Reader>;
}

export function corrupt(source: { name: string }, problem: string): EegDepthError {
  return new EegDepthError("corrupt", `${source.name}: ${problem}.`);
}

export function unsupported(source: { name: string }, problem: string): EegDepthError {
  return new EegDepthError("unsupported", `${source.name}: ${problem}.`);
}

export function missingCompanion(source: { name: string }, name: string): EegDepthError {
  const advice = "Keep the files in one folder or, in a browser, choose them together.";
  return new EegDepthError("not-found", `${source.name}: its samples are in ${name}, which is missing. ${advice}`);
}
