import type { Feed } from "../../engine/feed.js";
import { type PreparedSignal, RATE } from "../../engine/signal.js";
import type { Channel } from "../../formats/types.js";
import { ECG_EFFECT, withoutHeart } from "../heart/removal.js";
import { beatsOf, createBeatAverage, sharpen } from "./heartbeats.js";

/** The ECG comes with the placing of the electrodes, so a stretch of so many seconds now and then will do. */
const STRETCH = 16;
/** The rests between stretches double, up to this many seconds. */
const LONGEST_REST = 512;
/** In standard errors. */
const LOCKED = 5;
/** In Hz. A slower channel cannot time a beat, and a faster one costs too much to read. */
const LOWEST_RATE = 60;
const HIGHEST_RATE = 20_000;
/** In a stretch: 30 a minute. With fewer, the lead is off. */
const LEAST_BEATS = 8;

export const isUsableEcg = ({ kind, sampleRate }: Channel): boolean =>
  kind === "ecg" && sampleRate >= LOWEST_RATE && sampleRate <= HIGHEST_RATE;

/** One second at 128 Hz, by the mean of the samples in each step. That is enough to time a beat. */
function takeSecond(feed: Feed, second: number, out: Float64Array, at: number): void {
  const from = feed.startOf(second);
  const n = feed.startOf(second + 1) - from;
  const samples = feed.load(from, from + n);
  for (let i = 0; i < RATE; i++) {
    const start = Math.floor((i * n) / RATE);
    const end = Math.max(start + 1, Math.floor(((i + 1) * n) / RATE));
    let sum = 0;
    for (let j = start; j < end; j++) sum += samples.get(0, j);
    out[at + i] = sum / (end - start);
  }
}

/** Warns of heartbeats in the EEG: a steady train of sharp waves, or waves locked to those of `heart`. */
export function watchEcg(signal: PreparedSignal, heart: Feed | undefined): void {
  withoutHeart(signal);
  if (!heart) return;
  signal.derive("ecg watch", 0, () => {
    const eeg = new Float64Array(STRETCH * RATE);
    const ecg = new Float64Array(eeg.length);
    const lockingTo = createBeatAverage();
    let taken = 0;
    let start = 0;
    let rest = STRETCH / 2;

    return (_, count) => {
      for (let row = Math.max(0, start - signal.elapsed); row < count; row++) {
        const second = signal.elapsed + row;
        if (second < start) continue;
        if (!signal.clean.get(row)) {
          taken = 0;
          continue;
        }
        eeg.set(signal.unjudged.row(row).view(), taken * RATE);
        takeSecond(heart, second, ecg, taken * RATE);
        if (++taken < STRETCH) continue;
        const beats = beatsOf(sharpen(ecg));
        const found = beats.length >= LEAST_BEATS && lockingTo(beats, sharpen(eeg)) > LOCKED;
        if (found) {
          const when = `at ${signal.timeOf(row + 1 - STRETCH)} s`;
          signal.warn("ecg", `The EEG holds the beats of the ECG channel, ${when}. ${ECG_EFFECT}`, row);
        }
        taken = 0;
        start = found ? Infinity : second + rest;
        rest = Math.min(2 * rest, LONGEST_REST);
      }
    };
  });
}
