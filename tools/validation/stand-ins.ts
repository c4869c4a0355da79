// Signals to add to real EEG, for what no recording here has labels of. They are imitations, in µV at 128 Hz, and each
// call draws a new shape. The sizes are those measured on two theatre monitors.
import { RATE } from "../../sdk/engine/signal.js";
import { type ButterworthOptions, butterworth } from "../../sdk/signal/filter/butterworth.js";
import { sosFilter } from "../../sdk/signal/filter/sos.js";
import type { Random } from "../../sdk/signal/random.js";

type Design = Omit<ButterworthOptions, "sampleRate">;

const between = (random: Random, low: number, high: number): number => low + (high - low) * random();
const eitherSign = (random: Random): number => (random() < 0.5 ? -1 : 1);
const hump = (time: number, width: number): number => Math.exp(-0.5 * (time / width) ** 2);

export const through = (samples: Float64Array, design: Design): Float64Array =>
  sosFilter(samples, butterworth({ ...design, sampleRate: RATE }));

export const sum = (first: Float64Array, ...others: Float64Array[]): Float64Array =>
  first.map((value, i) => others.reduce((total, other) => total + (other[i] ?? 0), value));

/** Nearly Gaussian noise through `designs`, then scaled to `size` µV RMS. */
export function noiseOf(length: number, random: Random, size: number, ...designs: Design[]): Float64Array {
  const white = Float64Array.from({ length }, () => random() + random() + random() + random() - 2);
  const noise = designs.reduce(through, white);
  const scale = size / Math.sqrt(noise.reduce((total, value) => total + value * value, 0) / length);
  return noise.map((value) => scale * value);
}

/** What is left in suppression: `size` µV RMS above 2 Hz, on a baseline that wanders by `wander` µV RMS. */
export function suppressed(length: number, random: Random, size: number, wander: number): Float64Array {
  const colour = { order: 1, lowpass: between(random, 2, 10) };
  const baseline = noiseOf(length, random, wander, { order: 2, lowpass: between(random, 0.2, 0.5) });
  return sum(noiseOf(length, random, size, colour, { order: 2, highpass: 2 }), baseline);
}

/** `eeg` with about `share` of its time suppressed from 30 s on, and 1 for each sample that is. */
export function withSuppression(eeg: Float64Array, share: number, random: Random) {
  const marks = new Float64Array(eeg.length);
  const usual = 2 + 10 * share * share;
  for (let time = 30; share > 0 && time * RATE < eeg.length; ) {
    const end = time + usual * between(random, 0.5, 1.5);
    marks.fill(1, time * RATE, end * RATE);
    time = end + ((usual * (1 - share)) / share) * between(random, 0.5, 1.5);
  }
  const fade = { order: 1, lowpass: 3 };
  const gate = through(through(marks, fade).reverse(), fade).reverse();
  const floor = suppressed(eeg.length, random, between(random, 1, 2), between(random, 3, 12));
  return { samples: eeg.map((value, i) => value + gate[i] * (floor[i] - value)), marks };
}

/** A `wave` of the seconds from its peak, every `period` seconds give or take the share `jitter`. */
function train(length: number, random: Random, period: number, jitter: number, wave: (time: number) => number) {
  const samples = new Float64Array(length);
  for (let at = period * random(); at * RATE < length; at += period * between(random, 1 - jitter, 1 + jitter)) {
    const size = between(random, 0.9, 1.1);
    for (let i = Math.max(0, Math.ceil((at - 0.3) * RATE)); i < Math.min(length, (at + 0.8) * RATE); i++) {
      samples[i] += size * wave(i / RATE - at);
    }
  }
  return samples;
}

/** An ECG whose R wave is `size` µV tall. */
export function heartbeats(length: number, random: Random, size: number, jitter = 0.03): Float64Array {
  const period = between(random, 0.55, 1.2);
  const width = between(random, 0.008, 0.015);
  const s = between(random, 0, 0.5);
  const t = between(random, 0.1, 0.3);
  const height = size * eitherSign(random);
  const qrs = (time: number): number => hump(time, width) - s * hump(time - 2.4 * width, width);
  const rest = (time: number): number => 0.1 * hump(time + 0.16, 0.02) + t * hump(time - 0.3 * period ** 0.5, 0.045);
  return train(length, random, period, jitter, (time) => height * (qrs(time) + rest(time)));
}

/** Spikes of 70-120 µV about once a second, each with a slow wave, of any polarity, width and regularity. */
export function spikeWaves(length: number, random: Random): Float64Array {
  const width = between(random, 0.006, 0.022);
  const slowWidth = between(random, 0.04, 0.09);
  const slow = between(random, 0.25, 0.7) * eitherSign(random);
  const height = between(random, 70, 120) * eitherSign(random);
  const wave = (time: number): number => hump(time, width) + slow * hump(time - 2 * (width + slowWidth), slowWidth);
  return train(length, random, between(random, 0.75, 1.3), between(random, 0, 0.4), (time) => height * wave(time));
}

/** Blinks of 50-200 µV, every 1-2 s. */
export function blinks(length: number, random: Random): Float64Array {
  const height = between(random, 50, 200);
  const rise = between(random, 0.03, 0.06);
  return train(length, random, 1.5, 0.35, (time) => height * hump(time, time < 0 ? rise : 2 * rise));
}
