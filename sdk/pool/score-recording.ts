import { throwIfAborted } from "../errors/abort.js";
import { invalid } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { derivedChannels } from "../formats/montage.js";
import type { OpenOptions, Recording } from "../formats/types.js";
import type { ColumnsOf, Listing, MeasureName } from "../scoring/names.js";
import type { ScoreSettings } from "../scoring/types.js";
import { checkCallOptions, readOptionsOf, withOpened } from "./opening.js";
import { WHOLE } from "./shares.js";
import { collectScores } from "./tasks.js";
import type { PoolCallOptions, RecordingScores } from "./types.js";

export interface ScoreRecordingOptions
  extends ScoreSettings,
    Pick<OpenOptions, "channels">,
    Pick<PoolCallOptions, "signal" | "onProgress"> {}

/** Reading from memory never waits, so without a pause no timer or click could abort, and no progress be drawn. */
const LONGEST_TURN_MS = 50;

/** The recording with the derivations that `channels` names. Closing it leaves the caller's own open. */
function borrowed(recording: Recording, { channels: selectors, signal, onProgress }: ScoreRecordingOptions): Recording {
  const stored = recording.channels.map((channel, index) => ({
    ...channel,
    read: (first: number, count: number) => recording.readSamples(index, first, count),
  }));
  const channels = [...stored, ...derivedChannels(recording.name, stored, selectors)];
  let pausedAt = performance.now();
  async function readSamples(index: number, first: number, count: number): Promise<Float64Array> {
    if ((signal || onProgress) && performance.now() - pausedAt > LONGEST_TURN_MS) {
      await new Promise((resolve) => setTimeout(resolve));
      pausedAt = performance.now();
    }
    throwIfAborted(signal);
    return channels[index].read(first, Math.max(0, Math.min(count, channels[index].sampleCount - first)));
  }
  return { ...recording, channels, readSamples, close: async () => {} };
}

/**
 * Scores an open recording on the calling thread, with the numbers that the command gives, to the bit. By default it
 * scores the channels that are, or may be, EEG, with the file's trends beside them. The recording stays open.
 *
 * @example
 * const recording = await openRecording("case.edf");
 * const { channels } = await scoreRecording(recording, { measures: ["depth", "bsr"] });
 * await recording.close();
 */
export function scoreRecording<Name extends MeasureName = never>(
  recording: Recording,
  options?: ScoreRecordingOptions & Listing<Name>,
): Promise<RecordingScores<ColumnsOf<Name>>>;
export function scoreRecording(recording: Recording, options?: ScoreRecordingOptions): Promise<RecordingScores>;
export async function scoreRecording(
  recording: Recording,
  options: ScoreRecordingOptions = {},
): Promise<RecordingScores> {
  if (typeof recording?.readSamples !== "function") {
    throw invalid(
      "recording",
      "what `await openRecording(source)` gives",
      typeof recording === "string" ? "a text" : recording,
    );
  }
  await checkCallOptions(options);
  const { signal, onProgress, channels: _, ...settings } = options;
  const [tooLate] = Object.entries(readOptionsOf(settings)).find(([, value]) => value !== undefined) ?? [];
  if (tooLate)
    throw new EegDepthError("invalid-argument", `Give ${tooLate} to openRecording: this file is already open.`);
  throwIfAborted(signal);
  const scores = await withOpened(
    async () => borrowed(recording, options),
    options,
    (opened) => collectScores(opened, WHOLE, (fraction) => onProgress?.({ done: 0, total: 1, fraction })),
  );
  onProgress?.({ done: 1, total: 1, fraction: 1 });
  return scores;
}
