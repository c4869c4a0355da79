// What a worker does for `Pool`, in Node and in browsers alike.

import { checkPositive, checkSamples } from "../errors/checks.js";
import type { RecordingSource } from "../formats/open.js";
import type { OpenRecordingOptions } from "../formats/open-options.js";
import { assembleRecording } from "../formats/recording.js";
import type { Recording } from "../formats/types.js";
import { MICROVOLTS } from "../formats/units.js";
import { joinScores } from "../scoring/join.js";
import { withJsonLists } from "../scoring/results/json.js";
import type { Scores } from "../scoring/types.js";
import type { OnProgress } from "./jobs.js";
import { type Opened, readOptionsOf, withOpened } from "./opening.js";
import { type Share, WHOLE } from "./shares.js";
import type { ChannelScores, PoolSource, RecordingOptions, RecordingScores, SampleSource } from "./types.js";

type Open = (source: RecordingSource, options: OpenRecordingOptions) => Promise<Recording>;

export interface ScoreTask {
  source: PoolSource;
  headers?: Record<string, string>;
  options: RecordingOptions;
}

export function holdsSamples(source: PoolSource): source is SampleSource {
  return typeof source === "object" && source !== null && "samples" in source;
}

function recordingOfSamples({ samples, sampleRate, label = "EEG" }: SampleSource): Recording {
  checkSamples("samples", samples);
  checkPositive("sampleRate", sampleRate);
  const read = async (first: number, count: number) => new Float64Array(samples.slice(first, first + count));
  const channel = { label, sampleRate, sampleCount: samples.length, unit: MICROVOLTS, kind: "eeg", read } as const;
  return assembleRecording("The samples", { format: "samples", channels: [channel], warnings: [] });
}

export async function collectScores(opened: Opened, share: Share, report: OnProgress): Promise<RecordingScores> {
  const channels: ChannelScores[] = [];
  for (const channel of opened.channels(share, report)) {
    const blocks: Scores[] = [];
    for await (const block of channel.blocks()) blocks.push(block);
    channels.push(withJsonLists({ label: channel.name, ...joinScores(blocks) }));
  }
  return { channels, warnings: [...opened.recording.warnings] };
}

/** `open` is the host's `openRecording`. */
export function poolTasks(open: Open) {
  function withSource<Result>({ source, headers, options }: ScoreTask, work: (opened: Opened) => Promise<Result>) {
    const opening = async () =>
      holdsSamples(source) ? recordingOfSamples(source) : open(source, { ...readOptionsOf(options), headers });
    return withOpened(opening, options, work);
  }
  return {
    /** Gives the scores, or the number of shares to ask for instead. */
    scoreOrShare: (task: ScoreTask & { shares: number }, report: OnProgress) =>
      withSource<RecordingScores | number>(task, async (opened) => {
        const count = opened.shareCount(task.shares);
        return count > 1 ? count : collectScores(opened, WHOLE, report);
      }),
    scoreShare: (task: ScoreTask & { share: Share }, report: OnProgress) =>
      withSource(task, (opened) => collectScores(opened, task.share, report)),
  };
}

export type PoolTasks = ReturnType<typeof poolTasks>;
