// A recording opened for scoring: its chosen channels, its columns, and its rows block by block.

import { checkOptions, invalid } from "../errors/checks.js";
import { selectChannels } from "../formats/montage.js";
import { checkOpenOptions, checkSignal, READ_OPTIONS } from "../formats/open-options.js";
import type { TableColumn } from "../formats/tables/score-fields.js";
import type { OpenOptions, Recording } from "../formats/types.js";
import { type ChannelStretch, tableColumns } from "../scoring/channel.js";
import { checkSettings } from "../scoring/settings.js";
import type { ScoreSettings } from "../scoring/types.js";
import type { OnProgress } from "./jobs.js";
import { ChannelPasses, type OpenedChannel } from "./one-pass.js";
import { type Share, shareCount, shareOf } from "./shares.js";
import type { RecordingOptions } from "./types.js";

export interface Opened {
  recording: Recording;
  settings: ScoreSettings;
  columns: TableColumn[];
  /** In all shares together. */
  channelCount: number;
  /** How many of `wanted` shares it pays to score this recording in. */
  shareCount(wanted: number): number;
  /** One after another, as a table has them. `onProgress` hears what part of the share has been scored. */
  channels(share: Share, onProgress?: OnProgress): OpenedChannel[];
  /** The same rows in the order in which they are scored. */
  stretches(share: Share, onProgress?: OnProgress): AsyncGenerator<ChannelStretch>;
}

/** A record, so that the compiler keeps it complete. */
export const SCORE_OPTIONS: Record<keyof ScoreSettings, true> = {
  measures: true,
  raw: true,
  step: true,
  start: true,
  end: true,
  preset: true,
  set: true,
  models: true,
  plugins: true,
};

const only = (names: object, options: object) =>
  Object.fromEntries(Object.entries(options).filter(([name]) => name in names));

export const settingsOf = (options: RecordingOptions): ScoreSettings => only(SCORE_OPTIONS, options);
export const readOptionsOf = (options: RecordingOptions): OpenOptions => only(READ_OPTIONS, options);

/** Throws on what would be wrong for any recording. `more` names the caller's own options. */
export async function checkCallOptions(
  options: RecordingOptions & { signal?: unknown; onProgress?: unknown },
  more: readonly string[] = [],
): Promise<void> {
  checkOptions(options, [...Object.keys({ ...READ_OPTIONS, ...SCORE_OPTIONS }), "signal", "onProgress", ...more]);
  const { signal, onProgress } = options;
  checkSignal(signal);
  if (onProgress != null && typeof onProgress !== "function") throw invalid("onProgress", "a function", onProgress);
  checkOpenOptions(options);
  await checkSettings(settingsOf(options));
}

let hasRehearsed = false;

/**
 * V8 compiles a closure that has been made only once for its own variables, and again when a second recording makes
 * another. After an engine has been set up and thrown away, it compiles each stage once for all recordings.
 */
async function rehearse(settings: ScoreSettings): Promise<void> {
  if (hasRehearsed) return;
  hasRehearsed = true;
  await checkSettings(settings);
}

export async function withOpened<Result>(
  open: () => Promise<Recording>,
  options: RecordingOptions,
  work: (opened: Opened) => Promise<Result>,
): Promise<Result> {
  const started = performance.now();
  const recording = await open();
  const openingMs = performance.now() - started;
  const begun: ChannelPasses[] = [];
  try {
    const settings = settingsOf(options);
    await rehearse(settings);
    const indices = selectChannels(recording, options.channels);
    const columns = await tableColumns(recording, settings);
    function passesOf(share: Share, onProgress?: OnProgress): ChannelPasses {
      const passes = new ChannelPasses(recording, shareOf(indices, share), settings, onProgress);
      begun.push(passes);
      return passes;
    }
    return await work({
      recording,
      settings,
      channelCount: indices.length,
      columns: columns.map(({ name, labels }) => ({ name, labels })),
      shareCount: (wanted) => shareCount(wanted, indices.length, recording.duration, openingMs),
      channels: (...share) => passesOf(...share).inTurn(),
      stretches: (...share) => passesOf(...share).stretches(),
    });
  } finally {
    for (const passes of begun) await passes.close();
    await recording.close();
  }
}
