// Lays over a clip what other patients and other theatres add to the EEG. Sizes are in times the RMS of a band of it.

import { RATE } from "../../engine/signal.js";
import type { Random } from "../../signal/random.js";
import { between, logBetween } from "./draw.js";
import { burstGain, discharges, eyes, filtered, heartbeats, noise, rmsOf } from "./sources.js";

/** The shares of the anaesthetised clips that get each overlay. A clip gets at most one of the last four. */
const ASLEEP_SHARES = { slowWaves: 0.5, noise: 0.2, discharges: 0.25, heart: 0.15, bursts: 0.1 };
/** And of the waking ones, each by its own lot. */
const AWAKE_SHARES = { eyes: 0.5, drift: 0.3, heart: 0.1, muscle: 0.25, alpha: 0.25 };
/** Discharges and suppression belong to readings below this, and suppression lowers them to at most the next. */
const DEEP_BELOW = 60;
const SUPPRESSED_READING = 38;

/** The median over the seconds, which artefacts and gaps do not move. */
function sizeOf(samples: Float64Array, highpass: number, lowpass: number): number {
  const band = filtered(
    samples.map((value) => value - samples[0] || 0),
    { order: 2, highpass, lowpass },
  );
  const sizes = new Float64Array(Math.ceil(band.length / RATE));
  for (let i = 0; i < sizes.length; i++) sizes[i] = rmsOf(band.subarray(i * RATE, (i + 1) * RATE));
  return sizes.sort()[sizes.length >> 1];
}

function add(samples: Float64Array, overlay: Float64Array, size: number): void {
  for (let i = 0; i < samples.length; i++) samples[i] += size * overlay[i];
}

/** Alters anaesthesia in place, and returns what each reading then is. */
export function alterAsleep(samples: Float64Array, random: Random): (reading: number) => number {
  const { length } = samples;
  const size = sizeOf(samples, 4, 17);
  const ifDeep = (reading: number): number => (reading < DEEP_BELOW ? reading : Number.NaN);
  // An amplifier without a high-pass shows slow waves that this one may have removed.
  if (random() < ASLEEP_SHARES.slowWaves) {
    const waves = noise(length, random, { order: 2, lowpass: logBetween(random, 0.4, 2) });
    add(samples, waves, size * logBetween(random, 0.4, 4));
  }
  let lot = random();
  const isDrawn = (share: number): boolean => {
    lot -= share;
    return lot < 0;
  };
  if (isDrawn(ASLEEP_SHARES.noise)) add(samples, noise(length, random), size * between(random, 0.07, 0.45));
  else if (isDrawn(ASLEEP_SHARES.heart)) add(samples, heartbeats(length, random), size * between(random, 1.5, 7));
  else if (isDrawn(ASLEEP_SHARES.discharges)) {
    // Särkelä 2007 found that these raise a monitor's index, although they come with deep anaesthesia.
    add(samples, discharges(length, random), size * logBetween(random, 4, 60));
    return ifDeep;
  } else if (isDrawn(ASLEEP_SHARES.bursts)) {
    const gain = burstGain(length, random);
    const burst = between(random, 1, 2);
    for (let i = 0; i < length; i++) samples[i] *= burst * gain[i];
    add(samples, noise(length, random), size * logBetween(random, 0.12, 0.4));
    add(samples, noise(length, random, { order: 1, lowpass: 0.3 }), size * logBetween(random, 0.2, 2));
    return (reading) => Math.min(ifDeep(reading), SUPPRESSED_READING);
  }
  return (reading) => reading;
}

export function alterAwake(samples: Float64Array, random: Random): void {
  const { length } = samples;
  const size = sizeOf(samples, 13, 20);
  if (random() < AWAKE_SHARES.eyes) add(samples, eyes(length, random), size * logBetween(random, 11, 170));
  if (random() < AWAKE_SHARES.drift) {
    const drift = noise(length, random, { order: 2, lowpass: between(random, 0.3, 1.2) });
    add(samples, drift, size * logBetween(random, 1, 9));
  }
  if (random() < AWAKE_SHARES.heart) add(samples, heartbeats(length, random), size * between(random, 2, 9));
  if (random() < AWAKE_SHARES.muscle) {
    add(samples, noise(length, random, { order: 2, highpass: 25 }), size * logBetween(random, 0.4, 2.4));
  }
  if (random() < AWAKE_SHARES.alpha) {
    const centre = between(random, 8, 12);
    const half = between(random, 0.3, 0.7);
    const alpha = noise(length, random, { order: 2, highpass: centre - half, lowpass: centre + half });
    add(samples, alpha, size * logBetween(random, 0.6, 2.5));
  }
}
