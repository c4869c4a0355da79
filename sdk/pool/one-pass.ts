// A table holds one channel after another, and a file is best read once. So channels are scored together, and the rows
// of all but the first wait for their turn.
import { createStash, type Stash } from "../formats/sources/stash.js";
import type { Recording } from "../formats/types.js";
import { type ChannelStretch, scoreChannels } from "../scoring/channel.js";
import type { ScoreSettings, Scores } from "../scoring/types.js";
import type { OnProgress } from "./jobs.js";

export interface OpenedChannel {
  /** In the recording. */
  index: number;
  name: string;
  /** The seconds that are scored. */
  duration: number;
  /** Read each channel's to the end before the next. The settings given for the first hold for those scored with it. */
  blocks(settings?: ScoreSettings): AsyncGenerator<Scores>;
}

/** Each channel in a pass holds its windows in memory. */
const MOST_CHANNELS_A_PASS = 64;
/** Beyond this, waiting rows go to a temporary file. */
const WAITING_BYTES = 8 << 20;

function scoredSeconds({ channels }: Recording, index: number, { start = 0, end = Infinity }: ScoreSettings): number {
  const { sampleCount, sampleRate } = channels[index];
  return Math.max(0, Math.min(end, sampleCount / sampleRate) - start);
}

/** Puts the rows aside, and gives a function that brings them back. */
function putAside({ time, columns, events, warnings }: Scores, names: readonly string[], stash: Stash): () => Scores {
  const rows = time.length;
  const packed = new Float64Array((names.length + 1) * rows);
  for (const [place, name] of names.entries()) packed.set(columns[name], place * rows);
  packed.set(time, names.length * rows);
  const { byteLength } = packed;
  const kept = stash.keep(new Uint8Array(packed.buffer)) ?? inMemory(packed);
  return () => {
    const bytes = kept(0, byteLength);
    const all = new Float64Array(bytes.buffer, bytes.byteOffset, byteLength / Float64Array.BYTES_PER_ELEMENT);
    const part = (place: number): Float64Array => all.subarray(place * rows, (place + 1) * rows);
    const unpacked = Object.fromEntries(names.map((name, place) => [name, part(place)]));
    return { time: part(names.length), columns: unpacked, events, warnings };
  };
}

const inMemory = (values: Float64Array) => (): Uint8Array => new Uint8Array(values.buffer);

/** Scores some channels of one recording in as few passes as memory allows. Close it when done. */
export class ChannelPasses {
  private readonly recording: Recording;
  private readonly indices: readonly number[];
  private readonly settings: ScoreSettings;
  private readonly onProgress: OnProgress | undefined;
  private readonly fractions = new Map<number, number>();
  private readonly waiting = new Map<number, (() => Scores)[]>();
  private stash: Stash | undefined;

  constructor(recording: Recording, indices: readonly number[], settings: ScoreSettings, onProgress?: OnProgress) {
    this.recording = recording;
    this.indices = indices;
    this.settings = settings;
    this.onProgress = onProgress;
  }

  /** The stretches of all channels as they are scored, for a caller that keeps them all anyway. */
  async *stretches(): AsyncGenerator<ChannelStretch> {
    for (let first = 0; first < this.indices.length; first += MOST_CHANNELS_A_PASS)
      yield* this.pass(first, this.settings);
  }

  inTurn(): OpenedChannel[] {
    return this.indices.map((index, place) => ({
      index,
      name: this.recording.channels[index].name,
      duration: scoredSeconds(this.recording, index, this.settings),
      blocks: (settings = this.settings) => this.blocks(place, settings),
    }));
  }

  async close(): Promise<void> {
    await this.stash?.close();
  }

  private async *pass(first: number, settings: ScoreSettings): AsyncGenerator<ChannelStretch> {
    const { recording, indices, fractions } = this;
    for await (const stretch of scoreChannels(
      recording,
      indices.slice(first, first + MOST_CHANNELS_A_PASS),
      settings,
    )) {
      const { index, scores, last } = stretch;
      const reached = scores.time.at(-1);
      if (last) fractions.set(index, 1);
      else if (reached)
        fractions.set(index, (reached - (settings.start ?? 0)) / scoredSeconds(recording, index, settings));
      this.onProgress?.([...fractions.values()].reduce((sum, one) => sum + one, 0) / indices.length);
      yield stretch;
    }
  }

  private async *blocks(place: number, settings: ScoreSettings): AsyncGenerator<Scores> {
    const { waiting } = this;
    const own = this.indices[place];
    const ready = waiting.get(own);
    waiting.delete(own);
    if (ready) {
      for (const bringBack of ready) yield bringBack();
      return;
    }
    await this.close();
    this.stash = createStash(WAITING_BYTES);
    let names: string[] | undefined;
    for await (const { index, scores } of this.pass(place, settings)) {
      names ??= Object.keys(scores.columns);
      if (index !== own && !waiting.has(index)) waiting.set(index, []);
      if (index === own) yield scores;
      else waiting.get(index)?.push(putAside(scores, names, this.stash));
    }
  }
}
