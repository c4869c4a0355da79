// A recording opened for scoring: its chosen channels, its columns, and its rows block by block.

import { checkOptions, invalid } from "../errors/checks.js";
import { selectChannels } from "../formats/montage.js";
import { checkOpenOptions } from "../formats/open.js";
import type { TableColumn } from "../formats/tables/score-fields.js";
import type { Recording } from "../formats/types.js";
import { scoreChannel, tableColumns } from "../scoring/channel.js";
import { checkSettings } from "../scoring/settings.js";
import type { ScoreSettings, Scores } from "../scoring/types.js";
import type { OnProgress } from "./jobs.js";
import { type Share, shareCount, shareOf } from "./shares.js";
import type { RecordingOptions } from "./types.js";

export interface OpenedChannel {
  /** In the recording. */
  index: number;
  name: string;
  /** In seconds. */
  duration: number;
  /** By the recording's settings, unless others are given. */
  blocks(settings?: ScoreSettings): AsyncGenerator<Scores>;
}

export interface Opened {
  recording: Recording;
  settings: ScoreSettings;
  columns: TableColumn[];
  /** In all shares together. */
  channelCount: number;
  /** How many of `wanted` shares it pays to score this recording in. */
  shareCount(wanted: number): number;
  /** `report` hears what part of the share has been scored. */
  channels(share: Share, report?: OnProgress): OpenedChannel[];
}

/** Whether each option is about reading or about scoring. */
const PURPOSES: Record<keyof RecordingOptions, "read" | "score"> = {
  sampleRate: "read",
  unit: "read",
  channels: "read",
  join: "read",
  variables: "read",
  timeColumn: "read",
  decimal: "read",
  dateOrder: "read",
  encoding: "read",
  measures: "score",
  raw: "score",
  step: "score",
  preset: "score",
  set: "score",
  models: "score",
  plugins: "score",
};

export function settingsOf(options: RecordingOptions): ScoreSettings {
  const given = Object.entries(options) as [keyof RecordingOptions, unknown][];
  return Object.fromEntries(given.filter(([name]) => PURPOSES[name] === "score"));
}

/** Throws on what would be wrong for any recording. `more` names the caller's own options. */
export async function checkCallOptions(
  options: RecordingOptions & { signal?: unknown; onProgress?: unknown },
  more: readonly string[] = [],
): Promise<void> {
  checkOptions(options, [...Object.keys(PURPOSES), "signal", "onProgress", ...more]);
  const { signal, onProgress } = options;
  if (signal != null && typeof (signal as AbortSignal).aborted !== "boolean")
    throw invalid("signal", "an AbortSignal", signal);
  if (onProgress != null && typeof onProgress !== "function") throw invalid("onProgress", "a function", onProgress);
  checkOpenOptions(options);
  await checkSettings(settingsOf(options));
}

function openedChannels(recording: Recording, indices: number[], settings: ScoreSettings, report?: OnProgress) {
  return indices.map((index, place): OpenedChannel => {
    const { name, sampleCount, sampleRate } = recording.channels[index];
    const duration = sampleCount / sampleRate;
    async function* blocks(chosen = settings): AsyncGenerator<Scores> {
      for await (const scores of scoreChannel(recording, index, chosen)) {
        const reached = scores.time.at(-1);
        if (reached) report?.((place + Math.min(1, reached / duration)) / indices.length);
        yield scores;
      }
    }
    return { index, name, duration, blocks };
  });
}

export async function withOpened<Result>(
  open: () => Promise<Recording>,
  options: RecordingOptions,
  work: (opened: Opened) => Promise<Result>,
): Promise<Result> {
  const started = performance.now();
  const recording = await open();
  const openingMs = performance.now() - started;
  try {
    const settings = settingsOf(options);
    const indices = selectChannels(recording, options.channels);
    const columns = await tableColumns(recording, settings);
    return await work({
      recording,
      settings,
      channelCount: indices.length,
      columns: columns.map(({ name, labels }) => ({ name, labels })),
      shareCount: (wanted) => shareCount(wanted, indices.length, recording.duration, openingMs),
      channels: (share, report) => openedChannels(recording, shareOf(indices, share), settings, report),
    });
  } finally {
    await recording.close();
  }
}
