// Stand-ins for equipment of which there are no public recordings. They are made in other ways than the fit's altered
// examples: by filters that match a measured spectrum, by real blinks, and by real low-passes and decimation.
import { oneOf } from "../../sdk/analysis/calibration/draw.js";
import { rmsOf } from "../../sdk/analysis/calibration/sources.js";
import { mean, rowsWhere } from "../../sdk/analysis/statistics/samples.js";
import { RATE } from "../../sdk/engine/signal.js";
import { butterworth } from "../../sdk/signal/filter/butterworth.js";
import { firFilter } from "../../sdk/signal/filter/fir.js";
import { resample } from "../../sdk/signal/filter/resample.js";
import { sosFilter } from "../../sdk/signal/filter/sos.js";
import { median } from "../../sdk/signal/order-statistics.js";
import type { Random } from "../../sdk/signal/random.js";
import { welch } from "../../sdk/signal/spectral/welch.js";
import { sum } from "../validation/stand-ins.js";
import { EDGES, gainAt, isMaintenance } from "./other-monitors.js";
import type { Track } from "./tracks.js";

/** Half the taps of a matching filter. */
const REACH = 128;

/** The median over the seconds that have a reading. */
function levelsOf({ samples, sampleRate, readings }: Track): number[] {
  const segmentLength = 2 * sampleRate;
  const seconds = rowsWhere(samples.length / sampleRate - 2, (second) => Number.isFinite(readings[second]));
  const powers = Array.from(seconds, (second) => {
    const segment = samples.subarray(second * sampleRate, second * sampleRate + segmentLength);
    return welch(segment, { sampleRate, segmentLength }).power;
  });
  return EDGES.slice(1).map(
    (edge, band) => 10 * Math.log10(median(powers.map((power) => mean(power.subarray(2 * EDGES[band], 2 * edge))))),
  );
}

/** A filter whose gain runs straight, on log axes, between the middles of the bands. */
function tapsFor(gains: number[], sampleRate: number): Float64Array {
  const sizes = Array.from(
    { length: REACH },
    (_, k) => 10 ** (gainAt(gains, ((k + 0.5) * sampleRate) / 2 / REACH) / 20),
  );
  return Float64Array.from({ length: 2 * REACH + 1 }, (_, tap) => {
    const angle = (Math.PI * (tap - REACH)) / REACH;
    return (mean(sizes.map((size, k) => size * Math.cos((k + 0.5) * angle))) * (1 + Math.cos(angle))) / 2;
  });
}

export function matched(track: Track, spectrum: readonly number[]): Track {
  let result: Track = { ...track, range: undefined };
  for (let pass = 0; pass < 2; pass++) {
    const gains = levelsOf(result).map((level, band) => spectrum[band] - level);
    result = { ...result, samples: firFilter(result.samples, tapsFor(gains, track.sampleRate)).subarray(REACH) };
  }
  return result;
}

export function cut(track: Track, start: number, end: number): Track {
  const { samples, sampleRate, readings } = track;
  return {
    ...track,
    samples: samples.slice(start * sampleRate, end * sampleRate),
    readings: readings.slice(start, end),
  };
}

/** A stretch of so many seconds in which nearly every reading is of ordinary anaesthesia. */
export function maintenanceOf(track: Track, seconds: number, random: Random): Track {
  const shareFrom = (start: number): number => {
    const readings = track.readings.subarray(start, start + seconds).filter(Number.isFinite);
    return (5 * readings.filter(isMaintenance).length) / seconds;
  };
  const shares = Array.from({ length: track.readings.length / 10 }, (_, i) => shareFrom(10 * i));
  const start =
    10 *
    oneOf(
      random,
      rowsWhere(shares.length, (i) => shares[i] >= 0.95 * Math.max(...shares)),
    );
  return cut(track, start, start + seconds);
}

export const lowPassed = (track: Track, lowpass: number): Track => ({
  ...track,
  range: undefined,
  samples: sosFilter(track.samples, butterworth({ order: 4, sampleRate: track.sampleRate, lowpass })),
});

/** With nothing against aliasing, as an export that follows a monitor's screen may be. */
export function decimated(track: Track, sampleRate: number): Track {
  const fine = resample(track.samples, { from: track.sampleRate, to: 4 * sampleRate });
  return { ...track, range: undefined, sampleRate, samples: fine.filter((_, i) => i % 4 === 0) };
}

/** Adds what lies under 7 Hz in `eyes`, over and over, at `size` µV RMS. */
export function blinking(track: Track, eyes: Track, size: number): Track {
  const { samples, sampleRate } = lowPassed(eyes, 7);
  const blinks = resample(sosFilter(samples, butterworth({ order: 1, sampleRate, highpass: 0.5 })), {
    from: sampleRate,
    to: track.sampleRate,
  });
  const scale = size / rmsOf(blinks);
  return {
    ...track,
    range: undefined,
    samples: track.samples.map((value, i) => value + scale * blinks[i % blinks.length]),
  };
}

/** One after the other, at the rate of the second. Only its readings count, once it has lasted `grace` seconds. */
export function spliced(first: Track, second: Track, grace: number): Track {
  const before = resample(first.samples, { from: first.sampleRate, to: second.sampleRate });
  const seconds = Math.floor(before.length / second.sampleRate);
  const samples = new Float64Array(seconds * second.sampleRate + second.samples.length);
  samples.set(before.subarray(0, seconds * second.sampleRate));
  samples.set(second.samples, seconds * second.sampleRate);
  const readings = new Float32Array(seconds + second.readings.length);
  readings.set(second.readings, seconds);
  return { ...second, range: undefined, samples, readings: readings.fill(Number.NaN, 0, seconds + grace) };
}

/** `overlay` makes so many samples at 128 Hz. */
export function withAdded(track: Track, overlay: (length: number) => Float64Array): Track {
  const samples = resample(track.samples, { from: track.sampleRate, to: RATE });
  return { ...track, range: undefined, sampleRate: RATE, samples: sum(samples, overlay(samples.length)) };
}
