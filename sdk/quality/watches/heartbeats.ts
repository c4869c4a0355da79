// Finds heartbeats in a stretch of ECG, or of EEG that they have leaked into.
import { SHORTEST_BEAT } from "../heart/pulse.js";

/** A beat of an ECG stands so many mean sizes tall, and reaches this share of the tallest. */
const LEAST_BEAT = 3;
const SHARE_OF_TALLEST = 0.4;
/** The variance of a signal whose mean size is 1, which a few beats could undercut by chance. */
const OWN_VARIANCE = 1.5;

/** Applies, in place, the two-tap predictor that fits `x` best, leaving what it cannot foresee. */
function removePredictable(x: Float64Array): void {
  let power = 0;
  let lag1 = 0;
  let lag2 = 0;
  for (let i = 2; i < x.length; i++) {
    power += x[i] * x[i];
    lag1 += x[i] * x[i - 1];
    lag2 += x[i] * x[i - 2];
  }
  const second = (lag2 * power - lag1 * lag1) / (power * power - lag1 * lag1);
  const first = (lag1 / power) * (1 - second);
  for (let i = x.length - 1; i >= 2; i--) x[i] -= first * x[i - 1] + second * x[i - 2];
}

/** The signal with its slow waves and its main rhythm taken out, in units of its mean size, so that beats stand out. */
export function sharpen(samples: Float64Array): Float64Array {
  const x = new Float64Array(samples.length);
  // A difference over two samples also damps the noise at the top of the band.
  for (let i = 2; i < x.length; i++) x[i] = samples[i] - samples[i - 2];
  removePredictable(x);
  let size = 0;
  for (let i = 0; i < x.length - 1; i++) {
    x[i] += x[i + 1];
    size += Math.abs(x[i]);
  }
  const scale = x.length / size;
  for (let i = 0; i < x.length; i++) x[i] *= scale;
  return x;
}

/** The samples at which `sign` × `sharp` peaks above `height`, with nothing higher within a shortest beat. */
function peaksOf(sharp: Float64Array, sign: number, height: number): number[] {
  const peaks: number[] = [];
  let last = -SHORTEST_BEAT;
  for (let i = 0; i < sharp.length; i++) {
    if (!(sign * sharp[i] > height)) continue;
    if (i - last >= SHORTEST_BEAT) peaks.push(i);
    else if (sign * sharp[i] > sign * sharp[last]) peaks[peaks.length - 1] = i;
    last = peaks[peaks.length - 1];
  }
  return peaks;
}

/** The beats of an ECG, however irregular. */
export function beatsOf(sharp: Float64Array): number[] {
  let tallest = 0;
  for (let i = 0; i < sharp.length; i++) if (Math.abs(sharp[i]) > Math.abs(tallest)) tallest = sharp[i];
  return peaksOf(sharp, Math.sign(tallest), Math.max(LEAST_BEAT, SHARE_OF_TALLEST * Math.abs(tallest)));
}

/** Samples on each side of a beat in which its trace is looked for. */
const REACH = 6;

/**
 * Returns a function that adds a stretch to an average of the EEG around each beat, and says how far that average
 * stands from zero, at most, in standard errors.
 */
export function createBeatAverage(): (beats: readonly number[], sharp: Float64Array) => number {
  const sums = new Float64Array(2 * REACH + 1);
  const squares = new Float64Array(sums.length);
  let count = 0;
  return (beats, sharp) => {
    const inside = beats.filter((beat) => beat >= REACH && beat + REACH < sharp.length);
    count += inside.length;
    let greatest = 0;
    for (let lag = 0; lag < sums.length; lag++) {
      for (const beat of inside) {
        const value = sharp[beat + lag - REACH];
        sums[lag] += value;
        squares[lag] += value * value;
      }
      const variance = Math.max(OWN_VARIANCE, (squares[lag] - (sums[lag] * sums[lag]) / count) / (count - 1));
      greatest = Math.max(greatest, Math.abs(sums[lag]) / Math.sqrt(variance * count));
    }
    return greatest;
  };
}
