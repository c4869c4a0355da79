// A file holds its channels side by side, and a table holds them one after the other. So channels are scored together,
// in one pass over the file, while the rows of all but the first wait.
import type { OnProgress } from "../../pool/jobs.js";
import type { Opened } from "../../pool/opening.js";
import type { Share } from "../../pool/shares.js";
import { scoreChannels } from "../../scoring/channel.js";
import type { ScoreSettings, Scores } from "../../scoring/types.js";
import { Spool } from "./spool.js";

/** Each has a scorer's memory. Beyond this, one more pass over the file costs little beside the scoring. */
const MOST_IN_ONE_PASS = 32;

export interface ChannelRows {
  /** In the recording. */
  index: number;
  name: string;
  /** In seconds: of what is scored, which `start` and `end` may shorten. */
  duration: number;
  /** Read them all before asking for the next channel. */
  blocks: AsyncIterable<Scores> | Iterable<Scores>;
}

export interface Passes {
  /** Where rows may wait. */
  spoolFolder: string;
  /** By default the recording's. */
  settings?: ScoreSettings;
  onProgress?: OnProgress;
}

function* replay(waiting: readonly (() => Scores)[]): Generator<Scores> {
  for (const take of waiting) yield take();
}

export async function* channelsInOrder(opened: Opened, share: Share, passes: Passes): AsyncGenerator<ChannelRows> {
  const { spoolFolder, settings = opened.settings, onProgress } = passes;
  const { start = 0, end = Infinity } = settings;
  const channels = opened
    .channels(share)
    .map(({ index, name, duration }) => ({ index, name, duration: Math.max(0, Math.min(end, duration) - start) }));

  for (let first = 0; first < channels.length; first += MOST_IN_ONE_PASS) {
    const group = channels.slice(first, first + MOST_IN_ONE_PASS);
    const [leader, ...followers] = group;
    const waiting = new Map(followers.map(({ index }): [number, (() => Scores)[]] => [index, []]));
    const spool = new Spool(spoolFolder);
    const longest = Math.max(...group.map(({ duration }) => duration));

    async function* pass(): AsyncGenerator<Scores> {
      const indices = group.map(({ index }) => index);
      for await (const { index, scores } of scoreChannels(opened.recording, indices, settings)) {
        const reached = scores.time.at(-1);
        if (reached) onProgress?.((first + group.length * Math.min(1, (reached - start) / longest)) / channels.length);
        if (index === leader.index) yield scores;
        else waiting.get(index)?.push(spool.keep(scores));
      }
    }

    try {
      yield { ...leader, blocks: pass() };
      for (const channel of followers) yield { ...channel, blocks: replay(waiting.get(channel.index) ?? []) };
    } finally {
      spool.close();
    }
  }
}
