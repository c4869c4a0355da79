import { cos } from "../../../bindings/math.js";
import { recent } from "../../../bindings/recent.js";
import { checkChoice } from "../../errors/checks.js";

const COSINE_TERMS = {
  hann: [0.5, 0.5, 0],
  hamming: [0.54, 0.46, 0],
  blackman: [0.42, 0.5, 0.08],
  boxcar: [1, 0, 0],
};

export type TaperName = keyof typeof COSINE_TERMS;
export const TAPER_NAMES = /* @__PURE__ */ Object.keys(COSINE_TERMS) as TaperName[];

const tapers = /* @__PURE__ */ new Map<string, Float64Array>();

/** A cosine window: periodic, as SciPy makes it for spectra, or symmetric, as MATLAB does. Do not change the result. */
export function taper(name: TaperName, length: number, symmetric = false): Float64Array {
  const [a, b, c] = COSINE_TERMS[checkChoice("window", name, TAPER_NAMES)];
  const step = (2 * Math.PI) / (symmetric ? length - 1 : length);
  return recent(tapers, `${name} ${length} ${symmetric}`, () =>
    Float64Array.from({ length }, (_, i) => (length === 1 ? 1 : a - b * cos(step * i) + c * cos(2 * step * i))),
  );
}

/** What turns |X[k]|² into a one-sided density, for the bins between 0 Hz and the Nyquist frequency. */
export function densityScale(weights: ArrayLike<number>, sampleRate: number): number {
  let energy = 0;
  for (let i = 0; i < weights.length; i++) energy += weights[i] * weights[i];
  return 2 / (sampleRate * energy);
}
