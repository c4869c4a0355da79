import { waveletCascade } from "../../../bindings/cascade.js";
import { type FloatArray, type Like, precisionOf } from "../../../bindings/samples.js";
import { checkChoice, checkInteger, checkOptions, checkSamples, invalid, type Samples } from "../../errors/checks.js";
import { type OutputOption, outputFor } from "../output.js";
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
export function wavedec<Input extends Samples>(
  x: Input,
  options: WavedecOptions & OutputOption<Like<Input>[]>,
): Like<Input>[] {
  checkOptions(options, ["wavelet", "levels", "mode", "out"]);
  checkSamples("x", x, 1);
  const levels = checkInteger("levels", options.levels, 1, 32);
  const mode = checkChoice("mode", options.mode ?? "symmetric", Object.keys(EXTENSIONS) as (keyof typeof EXTENSIONS)[]);
  const weights = waveletTaps(options.wavelet, tabledLowPass);
  const length = weights.length / 2;
  const wraps = mode === "periodization";
  const { out } = options;
  if (out !== undefined && !(Array.isArray(out) && out.length === levels + 1)) {
    throw invalid("out", `a list of ${levels + 1} arrays`, out);
  }
  const lengths: number[] = [];
  while (lengths.length < levels) lengths.unshift(((lengths[0] ?? x.length) + (wraps ? 1 : length - 1)) >> 1);
  const { type } = precisionOf(x);
  const bands: FloatArray[] = [];
  for (const [i, n] of [lengths[0], ...lengths].entries()) {
    bands.push(outputFor(`out[${i}]`, out && (out[i] ?? null), type, n, [x, ...bands]));
  }
  waveletCascade(x, weights, { lead: wraps ? length / 2 - 1 : length - 2, sourceOf: EXTENSIONS[mode] }, bands);
  return bands as Like<Input>[];
}
