import { allocate, copyIn, type FloatArray, view, withScratch } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { checkChoice, checkInteger, checkOptions, checkSamples, type Samples } from "../../errors/checks.js";
import { type Like, precisionOf } from "../precision.js";
import { tabledLowPass } from "./wavelet-filters.js";
import { waveletTaps } from "./wavelets.js";

const wrap = (i: number, period: number): number => ((i % period) + period) % period;

/** Which of n samples stands at index i outside the signal; −1 for a zero. */
const EXTENSIONS = {
  symmetric: (i: number, n: number) => Math.min(wrap(i, 2 * n), 2 * n - 1 - wrap(i, 2 * n)),
  zero: () => -1,
  constant: (i: number, n: number) => (i < 0 ? 0 : n - 1),
  reflect: (i: number, n: number) => (n === 1 ? 0 : n - 1 - Math.abs(n - 1 - wrap(i, 2 * n - 2))),
  periodic: wrap,
  periodization: (i: number, n: number) => Math.min(wrap(i, n + (n % 2)), n - 1),
};

export interface WavedecOptions {
  /** `haar`, `db1`-`db10`, `sym2`-`sym20` or `coif1`-`coif5`. */
  wavelet: string;
  levels: number;
  /** How the signal goes on past its ends, by PyWavelets' names. Default: `symmetric`. */
  mode?: keyof typeof EXTENSIONS;
}

/** The Mallat cascade, as `pywt.wavedec` gives it: the last approximation, then the details from coarsest to finest. */
export function wavedec<Input extends Samples>(x: Input, options: WavedecOptions): Like<Input>[] {
  checkOptions(options, ["wavelet", "levels", "mode"]);
  checkSamples("x", x, 1);
  const levels = checkInteger("levels", options.levels, 1, 32);
  const mode = checkChoice("mode", options.mode ?? "symmetric", Object.keys(EXTENSIONS) as (keyof typeof EXTENSIONS)[]);
  const weights = waveletTaps(options.wavelet, tabledLowPass);
  const length = weights.length / 2;
  const { single, type } = precisionOf(x);
  const size = type.BYTES_PER_ELEMENT;
  const lead = mode === "periodization" ? length / 2 - 1 : length - 2;
  const countAfter = (n: number): number => (mode === "periodization" ? (n + 1) >> 1 : (n + length - 1) >> 1);

  return withScratch(() => {
    const taps = copyIn(weights, type);
    // Each approximation overwrites the start of its own input, which the kernel has passed by then.
    const margin = levels * length;
    const room = margin + x.length + 3 * length;
    const base = allocate(room * size);
    const detail = allocate((countAfter(x.length) + length) * size);
    const signal = view<FloatArray>(type, base, room);
    signal.set(x, margin);

    const bands: FloatArray[] = [];
    let start = margin;
    let n = x.length;
    for (let level = 0; level < levels; level++) {
      for (let i = -lead; i < n + length; i++) {
        if (i === 0) i = n;
        const source = EXTENSIONS[mode](i, n);
        signal[start + i] = source < 0 ? 0 : signal[start + source];
      }
      start -= lead;
      n = countAfter(n);
      kernels().waveletLevel(base + start * size, n, single, taps, length, base + start * size, detail);
      bands.unshift(view<FloatArray>(type, detail, n).slice());
    }
    return [signal.slice(start, start + n), ...bands] as Like<Input>[];
  });
}
