import type { Samples } from "../errors/checks.js";
import type { EegDepthError, Warning } from "../errors/error.js";
import type { ByteStream } from "../formats/sources/bytes.js";
import type { AccessOptions } from "../formats/sources/http.js";
import type { OpenOptions } from "../formats/types.js";
import type { ColumnsOf, Listing, MeasureName, PlainColumns } from "../scoring/names.js";
import type { ScoreSettings, Scores } from "../scoring/types.js";

export const MAX_THREADS = 1024;

export interface PoolOptions {
  /** Worker threads; by default one a core, within a container's CPU quota. With 0 the work is done on the calling thread. */
  threads?: number;
  /** Seconds that a thread may spend on one recording before it is stopped. Needs worker threads. */
  timeLimit?: number;
}

/** How to read a recording, which of its channels to score, and how. Plain data. */
export type RecordingOptions = OpenOptions & ScoreSettings;

/** One channel that is already in memory, in µV. The array is copied, never detached. */
export interface SampleSource {
  samples: Samples;
  sampleRate: number;
  label?: string;
}

type OneFile = string | URL | Blob | ArrayBuffer | Uint8Array | ByteStream;

/** A path or URL, a file's bytes or their stream, the several files of one recording, or samples. */
export type PoolSource = OneFile | readonly OneFile[] | SampleSource;

export interface ChannelScores<Columns = PlainColumns> extends Scores<Columns> {
  label: string;
}

export interface RecordingScores<Columns = PlainColumns> {
  channels: ChannelScores<Columns>[];
  /** About the file. Those about a signal are with its channel. */
  warnings: Warning[];
}

/** One source's scores, or why there are none. */
export type PoolResult<Columns = PlainColumns> = { index: number; source: PoolSource } & (
  | (RecordingScores<Columns> & { error?: undefined })
  | { error: EegDepthError; channels?: undefined; warnings?: undefined }
);

export interface PoolProgress {
  /** Sources that have been scored or have failed. */
  done: number;
  total: number;
  /** From 0 to 1, counting the finished part of the sources in hand. */
  fraction: number;
}

export interface PoolCallOptions extends RecordingOptions, Pick<AccessOptions, "headers"> {
  /** Stops the call, which then rejects as `aborted`. The pool stays usable. */
  signal?: AbortSignal;
  /** Called when a source is done, and now and then within a long one. */
  onProgress?(progress: PoolProgress): void;
}

/** Threads that score recordings. An idle pool does not keep a process alive. */
export interface Pool {
  /** Scores one recording, its channels on as many threads as pays. */
  score(source: PoolSource, options?: PoolCallOptions): Promise<RecordingScores>;
  /**
   * Yields a result for each source, in order, working only a few sources ahead of the reader. A bad source gives a
   * result with an `error`; only a wrong call or an abort throws.
   */
  scoreAll(sources: Iterable<PoolSource>, options?: PoolCallOptions): AsyncGenerator<PoolResult>;
  /** Stops the threads. Unfinished work is rejected as `aborted`. */
  close(): Promise<void>;
}

/** What `createPool` gives: a pool whose results have the columns of a literal list of measures. */
export interface TypedPool extends Pool {
  /** Scores one recording, its channels on as many threads as pays. */
  score<Name extends MeasureName = never>(
    source: PoolSource,
    options?: PoolCallOptions & Listing<Name>,
  ): Promise<RecordingScores<ColumnsOf<Name>>>;
  score(source: PoolSource, options?: PoolCallOptions): Promise<RecordingScores>;
  /** Yields a result for each source, in order. A bad source gives a result with an `error`. */
  scoreAll<Name extends MeasureName = never>(
    sources: Iterable<PoolSource>,
    options?: PoolCallOptions & Listing<Name>,
  ): AsyncGenerator<PoolResult<ColumnsOf<Name>>>;
  scoreAll(sources: Iterable<PoolSource>, options?: PoolCallOptions): AsyncGenerator<PoolResult>;
}
