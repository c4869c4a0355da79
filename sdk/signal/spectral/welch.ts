import { summedPowers } from "../../../bindings/transforms.js";
import { checkInteger, checkOptions, checkPositive, checkSamples, invalid, type Samples } from "../../errors/checks.js";
import { densityScale, type TaperName, taper } from "./tapers.js";

export interface WelchOptions {
  sampleRate: number;
  /** Samples a segment; any length. */
  segmentLength: number;
  /** Samples that neighbouring segments share, or a fraction of a segment if below 1. Default: half a segment. */
  overlap?: number;
  /** A periodic window by name, or its weights. Default: `hann`. */
  window?: TaperName | Samples;
}

function weightsOf(window: TaperName | Samples, length: number): Samples {
  if (typeof window === "string") return taper(window, length);
  checkSamples("window", window);
  if (window.length !== length) throw invalid("window.length", `segmentLength (${length})`, window.length);
  return window;
}

/** One-sided power spectral density in unit²/Hz, each segment's mean removed, as `scipy.signal.welch` gives it. */
export function welch(x: Samples, options: WelchOptions): { frequencies: Float64Array; power: Float64Array } {
  checkOptions(options, ["sampleRate", "segmentLength", "overlap", "window"]);
  const sampleRate = checkPositive("sampleRate", options.sampleRate);
  const length = checkInteger("segmentLength", options.segmentLength, 2);
  checkSamples("x", x, length);
  const { overlap = 0.5, window = "hann" } = options;
  const shared = overlap > 0 && overlap < 1 ? Math.floor(overlap * length) : overlap;
  const hop = length - checkInteger("overlap", shared, 0, length - 1);
  const weights = weightsOf(window, length);

  const segments = Math.floor((x.length - length) / hop) + 1;
  const bins = Math.floor(length / 2) + 1;
  const power = summedPowers(x, weights, hop, segments, true);
  const scale = densityScale(weights, sampleRate) / segments;
  const frequencies = new Float64Array(bins);
  for (let k = 0; k < bins; k++) {
    frequencies[k] = (k * sampleRate) / length;
    power[k] *= k === 0 || 2 * k === length ? scale / 2 : scale;
  }
  return { frequencies, power };
}
