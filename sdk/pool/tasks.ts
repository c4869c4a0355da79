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
import type { PoolSource, RecordingOptions, RecordingScores, SampleSource } from "./types.js";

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

export async function collectScores(opened: Opened, share: Share, onProgress: OnProgress): Promise<RecordingScores> {
  const blocks = new Map<number, Scores[]>();
  for await (const { index, scores } of opened.stretches(share, onProgress)) {
    if (!blocks.has(index)) blocks.set(index, []);
    blocks.get(index)?.push(scores);
  }
  const channels = Array.from(blocks, ([index, parts]) =>
    withJsonLists({ label: opened.recording.channels[index].name, ...joinScores(parts) }),
  );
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
    scoreOrShare: (task: ScoreTask & { shares: number }, onProgress: OnProgress) =>
      withSource<RecordingScores | number>(task, async (opened) => {
        const count = opened.shareCount(task.shares);
        return count > 1 ? count : collectScores(opened, WHOLE, onProgress);
      }),
    scoreShare: (task: ScoreTask & { share: Share }, onProgress: OnProgress) =>
      withSource(task, (opened) => collectScores(opened, task.share, onProgress)),
  };
}

export type PoolTasks = ReturnType<typeof poolTasks>;
