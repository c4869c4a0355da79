import { cos } from "../../../bindings/math.js";
import type { Feed } from "../../engine/feed.js";
import type { Series } from "../../engine/series.js";
import type { Stages, Step } from "../../engine/signal.js";
import type { Channel } from "../../formats/types.js";
import { STOPPED_FROM_HZ } from "../conditioning.js";
import { partAt, partsOf } from "../parts.js";

const MAINS_HZ = [50, 60];
/** Mains lasts, so a look every so many seconds will do, and then one a second while it is seen. */
const INTERVAL = 32;
const SIGHTINGS = 5;
/** In µV, and in times the amplitude of the frequencies nearby. */
const LEAST_AMPLITUDE = 3;
const PROMINENCE = 4;
/** In Hz. Below the first, a line cannot be told from drift. Below the second, it could be a rhythm of the brain. */
const LOWEST_HZ = 2;
const RHYTHMS_BELOW_HZ = 28;
/** There it must be seen so many times, and keep its amplitude to within this share, as no rhythm does. */
const RHYTHM_SIGHTINGS = 8;
const STEADINESS = 0.25;

/** Mains as it appears in a recording, or in one part of a joined one. */
export interface Line {
  mains: number;
  sampleRate: number;
  /** Lower than `mains` where the rate has folded it. */
  hertz: number;
}

function linesOf(channel: Channel): Line[] {
  const rates = new Set(partsOf(channel).map(({ sampleRate }) => sampleRate));
  const lines = [...rates].flatMap((sampleRate) =>
    MAINS_HZ.map((mains) => ({
      mains,
      sampleRate,
      hertz: Math.abs(mains - sampleRate * Math.round(mains / sampleRate)),
    })),
  );
  return lines.filter(({ hertz }) => hertz >= LOWEST_HZ);
}

/** The amplitude at `cycles` a sample, by Goertzel's rule on the differences, which hold no offset. */
function amplitudeAt(samples: Float64Array, cycles: number): number {
  const twiceCosine = 2 * cos(2 * Math.PI * cycles);
  let last = 0;
  let before = 0;
  for (let i = 1; i < samples.length; i++) {
    const next = samples[i] - samples[i - 1] - before + twiceCosine * last;
    before = last;
    last = next;
  }
  const power = last * last + before * before - twiceCosine * last * before;
  return (2 * Math.sqrt(power / (2 - twiceCosine))) / samples.length;
}

/** The amplitude of a line in one second, if it stands out, and else 0. */
function humIn(samples: Float64Array, { hertz }: Line, sampleRate: number): number {
  const at = (offset: number): number => amplitudeAt(samples, (hertz + offset) / sampleRate);
  const amplitude = at(0);
  if (!(amplitude >= LEAST_AMPLITUDE)) return 0;
  const nearby = hertz > 2 * LOWEST_HZ + 2 ? at(-4) + at(-3) : at(4) + at(5);
  return amplitude > (PROMINENCE * (nearby + at(3))) / 3 ? amplitude : 0;
}

/**
 * Warns of a lasting hum in the channel's own samples. Gives the lines that could appear, and a column for each, which
 * is 1 from when it has been found and while the recording has its rate.
 */
export function watchMains(stages: Stages, channel: Channel, feed: Feed): { lines: Line[]; found: Series } {
  const lines = linesOf(channel);
  const parts = partsOf(channel);
  const watches = lines.map((line) => ({ line, seen: 0, amplitude: 0, isFound: false }));

  function look(watch: (typeof watches)[number], row: number): void {
    const { line } = watch;
    const second = stages.elapsed + row;
    const amplitude = humIn(feed.load(feed.startOf(second), feed.startOf(second + 1)).view(), line, feed.sampleRate);
    if (watch.seen === 0) watch.amplitude = amplitude;
    const couldBeRhythm = line.hertz < RHYTHMS_BELOW_HZ;
    const isSteady = !couldBeRhythm || Math.abs(amplitude - watch.amplitude) < STEADINESS * watch.amplitude;
    watch.seen = amplitude > 0 && isSteady ? watch.seen + 1 : 0;
    watch.isFound = watch.seen >= (couldBeRhythm ? RHYTHM_SIGHTINGS : SIGHTINGS);
    if (!watch.isFound) return;
    const effect =
      line.hertz < STOPPED_FROM_HZ
        ? `The sample rate folds it to ${+line.hertz.toFixed(1)} Hz. From there on it is notched out, with some of the EEG.`
        : "It is filtered out, but often means a poor electrode contact.";
    const found = `${line.mains} Hz mains of about ${+amplitude.toPrecision(2)} µV, at ${stages.timeOf(row)} s`;
    stages.warn("mains", `The signal holds ${found}. ${effect}`, row);
  }

  const step: Step = (out, count) => {
    out.fill(0);
    let isActive = true;
    for (let row = 0; row < count; row++) {
      const isDue = (stages.elapsed + row) % INTERVAL === 0;
      if (!(isDue || isActive)) continue;
      const { sampleRate } = parts[partAt(stages, parts, row)];
      for (let i = 0; i < watches.length; i++) {
        const watch = watches[i];
        if (watch.line.sampleRate !== sampleRate) continue;
        if (!watch.isFound && (isDue || watch.seen > 0)) look(watch, row);
        out.set(row, i, +watch.isFound);
      }
      isActive = watches.some(({ seen }) => seen > 0);
    }
  };
  return { lines, found: stages.derive("mains watch", lines.length, () => step) };
}
