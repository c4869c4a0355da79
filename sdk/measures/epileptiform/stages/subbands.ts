// The wavelet transform, run on over the whole record with zeros before its start.

import { entropiesOf, NORMALISED, roughEntropyTerms, TERMS } from "../../../../bindings/entropy.js";
import { waveletHalf } from "../../../../bindings/filter.js";
import { askedFor, emptyWith, mapRows } from "../../../engine/rows.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal, type Step } from "../../../engine/signal.js";
import { allClean, windowRange, windowSum } from "../../../engine/windows.js";
import { factoredLowPass } from "../../../signal/wavelet/factored-wavelets.js";
import { waveletTaps } from "../../../signal/wavelet/wavelets.js";
import { withinBand } from "../../spectrum/stages/usable-band.js";

/** The approximation (`a`) or the detail (`d`) at a level from 1 to 7. */
export interface Subband {
  wavelet: string;
  part: "a" | "d";
  level: number;
}

const TOP_OF_EEG = 47;
const nameOf = ({ wavelet, part, level }: Subband): string => `${wavelet} ${part}${level}`;
export const tapsOf = (wavelet: string): Float64Array => waveletTaps(wavelet, factoredLowPass);
/** Inputs that a level needs from before its first pair. */
const leadOf = (wavelet: string): number => tapsOf(wavelet).length / 2 - 2;

function coefficients(signal: Signal, subband: Subband): Series {
  const { wavelet, part, level } = subband;
  const input = level === 1 ? signal.samples : coefficients(signal, { wavelet, part: "a", level: level - 1 });
  const taps = tapsOf(wavelet).filter((_, i) => i % 2 === (part === "a" ? 0 : 1));
  input.keep(Math.ceil(leadOf(wavelet) / input.width));
  const step: Step = (out) => waveletHalf(input, taps, out);
  return signal.derive(nameOf(subband), input.width / 2, () => step, 0);
}

/** Σc², Σ c² ln c² and the count of each second's coefficients. NaN if the filters reach an unclean second. */
function energyTerms(signal: Signal, subband: Subband): Series {
  return signal.derive(`terms of ${nameOf(subband)}`, TERMS, () => {
    const input = coefficients(signal, subband);
    const reach = Math.ceil((leadOf(subband.wavelet) * ((1 << subband.level) - 1)) / RATE);
    const clean = signal.clean.keep(reach);
    return (out, count) => {
      roughEntropyTerms(input, true, out);
      for (let row = 0; row < count; row++) {
        if (!allClean(clean, row, 1 + Math.min(reach, signal.elapsed + row))) out.fillRow(row, Number.NaN);
      }
    };
  });
}

/** Särkelä's wavelet subband entropy, 0 to 1: the entropy of the squared coefficients over the log of their number. */
export function subbandEntropy(signal: Signal, subband: Subband, window: number): Series {
  const key = `entropy of ${nameOf(subband)} ${window}`;
  const top = RATE >> (subband.part === "d" ? subband.level : subband.level + 1);
  const input = windowSum(signal, `terms of ${nameOf(subband)}`, energyTerms(signal.everySecond, subband), {
    rows: window,
  });
  const range = windowRange(signal, window);
  return withinBand(signal, key, { hertz: Math.min(top, TOP_OF_EEG), window }, () =>
    mapRows(signal, key, { input }, (terms, out) =>
      emptyWith(askedFor(signal, range), entropiesOf(terms, NORMALISED, out)),
    ),
  );
}
