// What a network learns from: examples as they were recorded, and clips that are altered and scored again.
import { RATE } from "../../engine/signal.js";
import type { Recording } from "../../formats/types.js";
import { FEATURES, YOUTH } from "../../measures/depth/layout.js";
import { recordedTop } from "../../quality/parts.js";
import { resample } from "../../signal/filter/resample.js";
import type { Random } from "../../signal/random.js";
import { extent, rowsWhere } from "../statistics/samples.js";
import { between, oneOf } from "./draw.js";
import { type Examples, examplesOfSamples, examplesWhere, type Readings } from "./examples.js";
import { alterAsleep, alterAwake } from "./overlays.js";

export interface Lessons {
  features: Float32Array;
  readings: Float32Array;
}

/** A channel with its readings. */
export interface Source {
  recording: Recording;
  index: number;
  readings: Readings;
}

/** Beyond this `bsr`, a reading says more of the monitor's rule for suppression than of the spectrum. */
const MOST_BSR = 20;
/** Readings below the first are altered as anaesthesia, and those above the second as waking. */
const ASLEEP_BELOW = 78;
export const AWAKE_ABOVE = 85;
/** In seconds. A clip starts cold, as a recording does, and lasts until its slowest average has settled. */
const ASLEEP_CLIP = 180;
const AWAKE_CLIP = 100;
/** People differ in the pace of their rhythms, and drugs do: a clip is played so many times as fast. */
const ASLEEP_TEMPOS = [0.9, 1, 1.1, 1.2];
const AWAKE_TEMPOS = [0.9, 1, 1.1];
/** In points. Every second clip starts at a reading this near to one drawn evenly, since light anaesthesia is rare. */
const NEAR = 4;

export function lessonsAmong(examples: Examples, mostBsr = MOST_BSR): Lessons {
  const isLesson = (row: number): boolean =>
    !(Number.isNaN(examples.features[row * FEATURES + YOUTH]) || examples.bsr[row] > mostBsr);
  const { features, readings } = examplesWhere(examples, isLesson);
  return { features, readings: Float32Array.from(readings) };
}

export function joinLessons(parts: readonly Lessons[]): Lessons {
  const count = parts.reduce((sum, { readings }) => sum + readings.length, 0);
  const joined = { features: new Float32Array(count * FEATURES), readings: new Float32Array(count) };
  let at = 0;
  for (const { features, readings } of parts) {
    joined.features.set(features, at * FEATURES);
    joined.readings.set(readings, at);
    at += readings.length;
  }
  return joined;
}

export function lessonsWhere({ features, readings }: Lessons, keep: (row: number) => boolean): Lessons {
  const rowOf = (row: number): Lessons => ({
    features: features.subarray(row * FEATURES, (row + 1) * FEATURES),
    readings: readings.subarray(row, row + 1),
  });
  return joinLessons(Array.from(rowsWhere(readings.length, keep), rowOf));
}

/** `alter` changes the samples in place, and returns what each reading then is. */
async function alteredClip(
  { recording, index, readings }: Source,
  { start, seconds, tempo }: { start: number; seconds: number; tempo: number },
  alter: (samples: Float64Array) => (reading: number) => number,
): Promise<Lessons> {
  const channel = recording.channels[index];
  const native = await recording.read(index, { start, end: start + seconds * tempo });
  const samples = resample(native, { from: channel.sampleRate * tempo, to: RATE });
  const readingOf = alter(samples);
  const played = new Float32Array(Math.floor(samples.length / RATE));
  for (let second = 0; second < played.length; second++) {
    played[second] = readingOf(readings[start + Math.floor((second + 0.5) * tempo)]);
  }
  const lowpass = recordedTop({ ...channel, from: 0 });
  return lessonsAmong(examplesOfSamples(samples, played, { lowpass }), Infinity);
}

export async function asleepLessons(source: Source, clips: number, random: Random): Promise<Lessons> {
  const { readings } = source;
  const asleep = rowsWhere(readings.length, (second) => readings[second] < ASLEEP_BELOW);
  const [least, greatest] = extent(Float32Array.from(asleep, (second) => readings[second]));
  const parts: Lessons[] = [];
  for (let clip = 0; clip < clips && asleep.length > 0; clip++) {
    const wanted = between(random, least, greatest);
    const near = clip % 2 === 0 ? asleep.filter((second) => Math.abs(readings[second] - wanted) < NEAR) : [];
    const start = oneOf(random, near.length > 0 ? near : asleep);
    const cut = { start, seconds: ASLEEP_CLIP, tempo: oneOf(random, ASLEEP_TEMPOS) };
    const alter = (samples: Float64Array) => {
      const readingOf = alterAsleep(samples, random);
      return (reading: number): number => (reading < ASLEEP_BELOW ? readingOf(reading) : Number.NaN);
    };
    parts.push(await alteredClip(source, cut, alter));
  }
  return joinLessons(parts);
}

export async function awakeLessons(source: Source, clips: number, random: Random): Promise<Lessons> {
  const { readings } = source;
  const awake = rowsWhere(readings.length, (second) => readings[second] > AWAKE_ABOVE);
  const parts: Lessons[] = [];
  for (let clip = 0; clip < clips && awake.length > 0; clip++) {
    const start = Math.max(0, oneOf(random, awake) - AWAKE_CLIP);
    const alter = (samples: Float64Array) => {
      alterAwake(samples, random);
      return (reading: number): number => (reading > AWAKE_ABOVE ? reading : Number.NaN);
    };
    parts.push(await alteredClip(source, { start, seconds: AWAKE_CLIP, tempo: oneOf(random, AWAKE_TEMPOS) }, alter));
  }
  return joinLessons(parts);
}
