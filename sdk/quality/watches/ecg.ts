import type { Feed } from "../../engine/feed.js";
import { type PreparedSignal, RATE } from "../../engine/signal.js";
import type { Channel } from "../../formats/types.js";
import { beatsOf, createBeatAverage, sharpen, steadyPulse } from "./heartbeats.js";

/** The ECG comes with the placing of the electrodes, so a stretch of so many seconds now and then will do. */
const STRETCH = 16;
/** The rests between stretches double, up to this many seconds. */
const LONGEST_REST = 512;
/** In standard errors. */
const LOCKED = 5;

export const isUsableEcg = ({ kind, sampleRate }: Channel): boolean =>
  kind === "ecg" && sampleRate >= 60 && sampleRate <= 20_000;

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

/** Warns of heartbeats in the EEG: waves locked to those of `heart`, or failing that a steady train of sharp ones. */
export function watchEcg(signal: PreparedSignal, heart: Feed | undefined): void {
  signal.derive("ecg watch", 0, () => {
    const eeg = new Float64Array(STRETCH * RATE);
    const ecg = new Float64Array(heart ? eeg.length : 0);
    const lockingTo = createBeatAverage();
    let taken = 0;
    let start = 0;
    let rest = STRETCH / 2;

    function finding(): string | undefined {
      const sharp = sharpen(eeg);
      const beats = heart ? beatsOf(sharpen(ecg)) : [];
      if (beats.length >= STRETCH / 2) {
        return lockingTo(beats, sharp) > LOCKED ? "The EEG holds the beats of the ECG channel" : undefined;
      }
      const pulse = Math.round(steadyPulse(sharp));
      return pulse > 0 ? `A sharp wave repeats ${pulse} times a minute, probably the ECG` : undefined;
    }

    return (_, count) => {
      for (let row = Math.max(0, start - signal.elapsed); row < count; row++) {
        const second = signal.elapsed + row;
        if (second < start) continue;
        if (!signal.clean.get(row)) {
          taken = 0;
          continue;
        }
        eeg.set(signal.unjudged.row(row).view(), taken * RATE);
        if (heart) takeSecond(heart, second, ecg, taken * RATE);
        if (++taken < STRETCH) continue;
        const found = finding();
        const effect = "It is not removed, and can raise spike and depth and hide suppression.";
        if (found) signal.warn("ecg", `${found}, at ${signal.timeOf(row + 1 - STRETCH)} s. ${effect}`, row);
        taken = 0;
        start = found ? Infinity : second + rest;
        rest = Math.min(2 * rest, LONGEST_REST);
      }
    };
  });
}
