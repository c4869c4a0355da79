import { Engine, trendColumns } from "../engine/engine.js";
import { RATE } from "../engine/signal.js";
import { checkInteger } from "../errors/checks.js";
import type { Recording } from "../formats/types.js";
import type { Plan } from "./plan.js";
import { planOf } from "./settings.js";
import type { Column, ScoreSettings, Scores } from "./types.js";

/** About so many samples of the fastest channel are read at a time. */
const READ_SAMPLES = 1 << 17;
/** And so many of all the channels that are scored together. */
const READ_SAMPLES_IN_ALL = 1 << 20;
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
  for await (const { scores } of runInStep(recording, [index], plan)) yield scores;
}

/** A stretch of one channel's rows. After the `last`, that channel has no more. */
export interface ChannelStretch {
  index: number;
  scores: Scores;
  last: boolean;
}

/** As `scoreChannel`, for several in one pass over the file: each stretch of every channel in turn, then the next. */
export async function* scoreChannels(
  recording: Recording,
  indices: readonly number[],
  settings: ScoreSettings = {},
): AsyncGenerator<ChannelStretch> {
  yield* runInStep(recording, indices, await planOf(settings));
}

/** Reads into one array again and again. A new one for each stretch of each channel keeps the collector busy. */
function readingInPlace(recording: Recording): Pick<Recording, "channels" | "readSamples"> {
  let room = new Float64Array(0);
  function readSamples(index: number, first: number, count: number): Promise<Float64Array> {
    if (room.length < count) room = new Float64Array(count);
    return recording.readSamples(index, first, count, room);
  }
  return { channels: recording.channels, readSamples };
}

async function scoreUntil(
  recording: Pick<Recording, "channels" | "readSamples">,
  index: number,
  engine: Engine,
  until: number,
): Promise<ChannelStretch> {
  const { channels } = recording;
  for (const { index: source, feed } of engine.inputs.feeds) {
    const wanted = Math.min(channels[source].sampleCount, feed.startOf(until) + feed.lead) - feed.received;
    if (wanted > 0) feed.push(await recording.readSamples(source, feed.received, wanted));
  }
  const available = engine.feed.wholeSeconds(true);
  const isRead = engine.feed.received >= channels[index].sampleCount;
  const last = available < until || (isRead && available === until) || until >= engine.lastSecond;
  const scores = engine.rowsUntil(Math.min(until, available), last);
  for (const warning of scores.warnings) warning.channel = channels[index].name;
  return { index, scores, last };
}

async function* runInStep(
  recording: Recording,
  indices: readonly number[],
  plan: Plan,
): AsyncGenerator<ChannelStretch> {
  const { channels } = recording;
  const running = new Map(
    indices.map((index) => [
      index,
      new Engine(plan, channels, checkInteger("channelIndex", index, 0, channels.length - 1)),
    ]),
  );
  const rates = [...running.values()].map(({ inputs }) =>
    Math.max(RATE, ...inputs.feeds.map(({ feed }) => feed.sampleRate)),
  );
  const inAll = rates.reduce((sum, rate) => sum + rate, 0);
  const stretch = Math.ceil(Math.min(READ_SAMPLES / Math.max(...rates), READ_SAMPLES_IN_ALL / inAll));
  const reader = readingInPlace(recording);
  for (let until = Math.min(stretch, FIRST_STRETCH); running.size > 0; until += stretch) {
    for (const [index, engine] of running) {
      const part = await scoreUntil(reader, index, engine, until);
      if (part.last) running.delete(index);
      yield part;
    }
  }
}
