import { checkInteger } from "../errors/checks.js";
import type { Recording } from "../formats/types.js";
import { Engine, trendColumns } from "./engine.js";
import type { Plan } from "./plan.js";
import { planOf } from "./settings.js";
import type { Column, ScoreSettings, Scores } from "./types.js";

/** About so many samples of the fastest channel are read at a time. */
const READ_SAMPLES = 1 << 17;
/** In seconds. Short, so that the first rows do not wait for a long stretch on code that is not yet optimised. */
const FIRST_STRETCH = 16;

/** The columns that `scoreChannel` gives for any channel of the recording, in order. */
export async function tableColumns(recording: Pick<Recording, "channels">, settings: ScoreSettings): Promise<Column[]> {
  const { columns } = await planOf(settings);
  return [...columns, ...trendColumns(recording.channels)].map(({ name, unit, description, labels }: Column) => ({
    name,
    unit,
    description,
    ...(labels && { labels }),
  }));
}

/** Scores one channel of a recording, a stretch at a time, with the recording's trends beside it. Yields at least once. */
export async function* scoreChannel(
  recording: Recording,
  index: number,
  settings: ScoreSettings = {},
): AsyncGenerator<Scores> {
  yield* runPlan(recording, index, await planOf(settings));
}

export async function* runPlan(recording: Recording, index: number, plan: Plan): AsyncGenerator<Scores> {
  const { channels } = recording;
  const engine = new Engine(plan, channels, checkInteger("channelIndex", index, 0, channels.length - 1));
  const { feeds } = engine.inputs;
  const stretch = Math.ceil(READ_SAMPLES / Math.max(128, ...feeds.map(({ feed }) => feed.sampleRate)));
  for (let until = Math.min(stretch, FIRST_STRETCH), last = false; !last; until += stretch) {
    for (const { index: source, feed } of feeds) {
      const wanted = Math.min(channels[source].sampleCount, feed.startOf(until) + feed.margin) - feed.received;
      if (wanted > 0) feed.push(await recording.readSamples(source, feed.received, wanted));
    }
    const available = engine.feed.wholeSeconds(true);
    last = available < until || (engine.feed.received >= channels[index].sampleCount && available === until);
    const scores = engine.rowsUntil(Math.min(until, available), last);
    for (const warning of scores.warnings) warning.channel = channels[index].name;
    yield scores;
  }
}
