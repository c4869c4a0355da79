// Synthetic things that lie over EEG, at 128 Hz. Trains peak at about 1, and noises have an RMS of 1.
import { RATE } from "../../engine/signal.js";
import { type ButterworthOptions, butterworth } from "../../signal/filter/butterworth.js";
import { sosFilter } from "../../signal/filter/sos.js";
import { createRandom, MAX_SEED, type Random } from "../../signal/random.js";
import { addLobe, simulateDischarges } from "../../simulation/discharges.js";
import { dot } from "../statistics/samples.js";
import { between, logBetween, oneOf } from "./draw.js";

type Design = Omit<ButterworthOptions, "sampleRate">;

export const filtered = (x: Float64Array, design: Design): Float64Array =>
  sosFilter(x, butterworth({ ...design, sampleRate: RATE }));

export const rmsOf = (x: Float64Array): number => Math.sqrt(dot(x, x) / x.length);

/** Stretches of one long noise serve for all, since drawing each afresh would take longer than the fit. */
const NOISE_SECONDS = 1200;
let white: Float64Array | undefined;

export function noise(length: number, random: Random, design?: Design): Float64Array {
  const draw = createRandom(1);
  white ??= Float64Array.from({ length: NOISE_SECONDS * RATE }, () => draw() + draw() + draw() - 1.5);
  const first = Math.floor(random() * (white.length - length));
  const stretch = white.slice(first, first + length);
  const shaped = design ? filtered(stretch, design) : stretch;
  const scale = 1 / rmsOf(shaped);
  for (let i = 0; i < length; i++) shaped[i] *= scale;
  return shaped;
}

/** Blinks from under a second to four seconds apart, and steps of the gaze, behind an amplifier's high-pass. */
export function eyes(length: number, random: Random): Float64Array {
  const x = new Float64Array(length);
  const glance = between(random, 0, 0.8);
  const dwell = between(random, 1, 5) * RATE;
  for (let first = 0; first < length; first += Math.ceil(dwell * between(random, 0.2, 1.8))) {
    x.fill(glance * between(random, -1, 1), first);
  }
  const gaze = filtered(x, { order: 1, lowpass: 7 });
  const gap = logBetween(random, 0.7, 4);
  const width = between(random, 0.5, 1.4);
  for (let time = 0; time * RATE < length; time += gap * between(random, 0.4, 1.6)) {
    const rise = width * between(random, 0.1, 0.16);
    const fall = width * between(random, 0.2, 0.35);
    addLobe(gaze, 0, RATE, { time, rise, fall, height: between(random, 0.6, 1.4) });
  }
  return filtered(gaze, { order: 1, highpass: between(random, 0.2, 1) });
}

/** An R wave, an S wave and a T wave, 50 to 110 times a minute. */
export function heartbeats(length: number, random: Random): Float64Array {
  const x = new Float64Array(length);
  const beat = between(random, 0.55, 1.2);
  const width = between(random, 0.02, 0.04);
  const sWave = -between(random, 0, 0.7);
  const tWave = between(random, 0, 0.3);
  for (let time = 0; time * RATE < length; time += beat * between(random, 0.95, 1.05)) {
    addLobe(x, 0, RATE, { time, rise: width, fall: width, height: 1 });
    addLobe(x, 0, RATE, { time: time + 1.2 * width, rise: width, fall: 1.2 * width, height: sWave });
    addLobe(x, 0, RATE, { time: time + 0.27, rise: 0.12, fall: 0.1, height: tWave });
  }
  return x;
}

export function discharges(length: number, random: Random): Float64Array {
  const pattern = oneOf(random, ["monophasic", "spikes", "periodic discharges"] as const);
  const seed = Math.floor(random() * MAX_SEED);
  return simulateDischarges(pattern, { sampleRate: RATE, duration: length / RATE, amplitude: 1, seed });
}

/** A gain that turns continuous EEG into burst suppression, from some time in the first half minute. */
export function burstGain(length: number, random: Random): Float64Array {
  const gain = new Float64Array(length).fill(1);
  const share = between(random, 0.2, 0.8);
  for (let time = between(random, 0, 30); time * RATE < length; ) {
    const cycle = between(random, 5, 16);
    gain.fill(between(random, 0.02, 0.15), Math.round(time * RATE), Math.round((time + share * cycle) * RATE));
    time += cycle;
  }
  return filtered(gain, { order: 1, lowpass: 2 });
}
