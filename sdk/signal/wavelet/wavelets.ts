import { invalid } from "../../errors/checks.js";

/** A wavelet's two filters as the kernel takes them: reversed, low-pass and high-pass weights in turn. */
export function waveletTaps(wavelet: string, lowPassOf: (name: string) => readonly number[] | undefined): Float64Array {
  const low = lowPassOf(wavelet === "haar" ? "db1" : wavelet);
  if (!low) throw invalid("wavelet", "haar, db1-db10, sym2-sym20 or coif1-coif5", wavelet);
  const taps = new Float64Array(2 * low.length);
  for (let j = 0; j < low.length; j++) {
    taps[2 * j] = low[low.length - 1 - j];
    taps[2 * j + 1] = j % 2 ? -low[j] : low[j];
  }
  return taps;
}
