// Finds heartbeats in a stretch of ECG, or of EEG that they have leaked into.
import { RATE } from "../../engine/signal.js";

/** In samples: 170 and 45 beats a minute. Periodic discharges are mostly slower. */
const [SHORTEST_BEAT, LONGEST_BEAT] = [Math.round(0.35 * RATE), Math.round(1.33 * RATE)];

/** Applies, in place, the two-tap predictor that fits `x` best, leaving what it cannot foresee. */
function removePredictable(x: Float64Array): void {
  let [power, lag1, lag2] = [0, 0, 0];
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
  return peaksOf(sharp, Math.sign(tallest), Math.max(3, 0.4 * Math.abs(tallest)));
}

/** The beats a minute of a steady train of sharp waves that runs through most of the stretch, or else 0. */
export function steadyPulse(sharp: Float64Array): number {
  for (const height of [2.7, -2.7, 4, -4]) {
    const peaks = peaksOf(sharp, Math.sign(height), Math.abs(height));
    const gaps = peaks.slice(1).map((peak, i) => peak - peaks[i]);
    const beat = gaps.sort((a, b) => a - b)[gaps.length >> 1];
    if (!(beat <= LONGEST_BEAT)) continue;
    const steady = gaps.filter((gap) => Math.abs(gap - beat) <= 0.08 * beat).length;
    if (steady * beat >= 0.65 * sharp.length) return (60 * RATE) / beat;
  }
  return 0;
}

/** Samples on each side of a beat in which its trace is looked for. */
const REACH = 6;

/**
 * Returns a function that adds a stretch to an average of the EEG around each beat, and says how far that average
 * stands from zero, at most, in standard errors.
 */
export function createBeatAverage(): (beats: readonly number[], sharp: Float64Array) => number {
  const [sums, squares] = [new Float64Array(2 * REACH + 1), new Float64Array(2 * REACH + 1)];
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
      // The spread is taken as no less than the signal's own, which a few beats could undercut by chance.
      const variance = Math.max(1.5, (squares[lag] - (sums[lag] * sums[lag]) / count) / (count - 1));
      greatest = Math.max(greatest, Math.abs(sums[lag]) / Math.sqrt(variance * count));
    }
    return greatest;
  };
}
