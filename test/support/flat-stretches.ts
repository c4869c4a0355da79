/** The resampler's length: fewer equal samples leave no flat stretch in its output. */
const FLAT_SAMPLES = 40;
const LONGEST_WINDOW = 21;

/**
 * For each row, whether its windows are free of flat stretches. On one, patterns and wavelet coefficients are
 * rounding noise, which no two programs share.
 */
export function rowsClearOfFlatStretches(samples: ArrayLike<number>, sampleRate: number): boolean[] {
  const clear = new Array(Math.floor(samples.length / sampleRate)).fill(true);
  for (let i = 1, run = 1; i < samples.length; i++) {
    run = samples[i] === samples[i - 1] ? run + 1 : 1;
    const second = Math.floor(i / sampleRate);
    if (run >= FLAT_SAMPLES) clear.fill(false, Math.max(0, second - 1), second + LONGEST_WINDOW);
  }
  return clear;
}
