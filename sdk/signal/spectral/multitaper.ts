import { detrendRows } from "../../../bindings/filter.js";
import { newRows, withScratch } from "../../../bindings/rows.js";
import { partOf } from "../../../bindings/samples.js";
import { anyFft } from "../../../bindings/transforms.js";
import { checkNumber, checkOptions, checkPositive, checkSamples, type Samples } from "../../errors/checks.js";
import { slepianTapers } from "./slepian.js";
import { binsOf } from "./spectrum.js";
import { taperedDensities } from "./tapered-densities.js";

export interface MultitaperOptions {
  sampleRate: number;
  /** Seconds a spectrum. Default 2. */
  window?: number;
  /** Seconds between spectra. Default 1. */
  step?: number;
  /** TW: the resolution is 2·TW / `window` Hz. Default 3. */
  timeBandwidth?: number;
  /** Default: 2·TW − 1. */
  tapers?: number;
  /** In Hz. Default: half the sample rate. */
  maxFrequency?: number;
}

export interface Spectrogram {
  /** The second at which each window ends. */
  time: Float64Array;
  frequencies: Float64Array;
  /** In unit²/Hz, one spectrum after another: `power[row * frequencies.length + bin]`. */
  power: Float64Array;
}

/** Samples transformed at a time: few enough to stay in cache. */
const BATCH_SAMPLES = 16384;
const LONGEST_WINDOW = 1 << 18;

/** The windows of a spectrogram, numbered from 0, so that a long recording can be worked through in parts. */
export class Multitaper {
  readonly frequencies: Float64Array;
  /** Samples a window. */
  readonly length: number;
  private readonly sampleRate: number;
  private readonly window: number;
  private readonly step: number;
  private readonly tapers: Float64Array[];

  constructor(options: MultitaperOptions) {
    checkOptions(options, ["sampleRate", "window", "step", "timeBandwidth", "tapers", "maxFrequency"]);
    const rate = checkPositive("sampleRate", options.sampleRate);
    this.sampleRate = rate;
    this.window = checkNumber("window", options.window ?? 2, 8 / rate, LONGEST_WINDOW / rate);
    this.step = checkNumber("step", options.step ?? 1, 1 / rate);
    this.length = Math.round(this.window * rate);
    this.tapers = slepianTapers(this.length, options.timeBandwidth ?? 3, options.tapers);
    const highest = Math.min(rate / 2, checkPositive("maxFrequency", options.maxFrequency ?? rate));
    const { end } = binsOf([0, highest], rate / this.length, true);
    this.frequencies = Float64Array.from({ length: end }, (_, k) => (k * rate) / this.length);
  }

  startOf(row: number): number {
    return Math.round(row * this.step * this.sampleRate);
  }

  /** How many whole windows so many samples hold. */
  rowsIn(samples: number): number {
    return Math.max(0, Math.ceil((samples - this.length + 0.5) / (this.step * this.sampleRate)));
  }

  /** `count` windows from `firstRow` on. `x` begins where the first of them does. */
  spectra(x: Samples, firstRow: number, count: number): Spectrogram {
    const { length, frequencies } = this;
    const batch = 2 * Math.ceil(BATCH_SAMPLES / length / 2);
    const power = new Float64Array(count * frequencies.length);
    for (let done = 0; done < count; done += batch) {
      const rows = Math.min(batch, count - done);
      withScratch(() => {
        const segments = newRows(rows, length);
        for (let row = 0; row < rows; row++) {
          const start = this.startOf(firstRow + done + row) - this.startOf(firstRow);
          segments
            .row(row)
            .view()
            .set(partOf(x, start, start + length));
        }
        const densities = taperedDensities(detrendRows(segments), this.tapers, this.sampleRate, undefined, anyFft);
        for (let row = 0; row < rows; row++) {
          power.set(densities.row(row).columns(0, frequencies.length).view(), (done + row) * frequencies.length);
        }
      });
    }
    // Twelve digits, so that steps of 0.1 s do not print as 2.3000000000000003.
    const endOf = (row: number): number => Number((this.window + (firstRow + row) * this.step).toPrecision(12));
    return { time: Float64Array.from({ length: count }, (_, row) => endOf(row)), frequencies, power };
  }
}

/**
 * Thomson's spectrogram: for each window, less its straight line, the mean of the one-sided periodograms under the
 * Slepian tapers. A window that holds a gap is NaN.
 */
export function multitaperSpectrogram(x: Samples, options: MultitaperOptions): Spectrogram {
  const multitaper = new Multitaper(options);
  checkSamples("x", x, multitaper.length);
  return multitaper.spectra(x, 0, multitaper.rowsIn(x.length));
}
