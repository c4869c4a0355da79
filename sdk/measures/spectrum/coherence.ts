import { allocate, copyIn, heap } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { names, seconds } from "../../engine/parameters.js";
import type { Series } from "../../engine/series.js";
import { sideBySide } from "../../engine/side-by-side.js";
import { type Pick, RATE, type Signal } from "../../engine/signal.js";
import { allClean, windowSum } from "../../engine/windows.js";
import { findChannels } from "../../formats/montage.js";
import { CROSS_TERMS, squaredCoherence } from "../../signal/spectral/coherence.js";
import { loadPlan } from "../../signal/spectral/fft-plan.js";
import { taper } from "../../signal/spectral/tapers.js";
import { BAND_NAMES, power } from "./power.js";
import { BINS, binsOf, reaches } from "./stages/periodogram.js";

/** The one other channel that `labels` name, or else the one other EEG channel. Of several, none is guessed at. */
const partnerAmong =
  (labels: readonly string[]): Pick =>
  (channels, own) => {
    const named = labels.flatMap((label) => findChannels(channels, label));
    const others = [...channels.keys()].filter((index) => {
      const { kind } = channels[index];
      return index !== own && (labels.length > 0 ? named.includes(index) && kind !== "trend" : kind === "eeg");
    });
    return others.length === 1 ? others[0] : undefined;
  };

/** Of the latest 2 s under a Hann window. NaN unless they are clean in both channels. */
function crossSpectra(signal: Signal, partner: Signal): Series {
  return signal.derive("cross spectra", CROSS_TERMS * BINS, () => {
    const both = [signal, partner];
    for (const { samples, clean } of both) for (const series of [samples, clean]) series.keep(1);
    return (out, count) => {
      const { plan, work } = loadPlan(2 * RATE, 0);
      const hann = copyIn(taper("hann", 2 * RATE));
      const [x, y] = both.map(({ samples }) => samples.load(1));
      const terms = allocate(8 * out.width * count);
      for (let row = 0, at = terms / 8; row < count; row++, at += out.width) {
        const usable = both.every(({ clean }) => allClean(clean, row, 2));
        heap().fill(usable ? 0 : Number.NaN, at, at + out.width);
        const start = 8 * RATE * (row - 1);
        kernels().addCrossSpectrum(x + start, y + start, 2 * RATE, hann, plan, work, BINS, 8 * at);
      }
      out.store(terms);
    };
  });
}

export const coherence = defineMeasure({
  name: "coherence",
  description: "Magnitude-squared coherence with another channel, in the bands of power",
  parameters: { window: seconds(20, 5), with: names([], "the other channel, or a pair; needless with two channels") },
  columns: () => BAND_NAMES.map((name) => column(`coherence_${name}`, "", `Mean coherence of ${name}, 0 to 1`)),
  create(signal, parameters) {
    const { window } = parameters;
    const partner = signal.companion(partnerAmong(parameters.with));
    if (!partner) signal.warn("no-partner", "coherence is empty: name exactly one other channel in coherence.with.");
    const sums =
      partner && windowSum(signal, "cross", crossSpectra(signal, partner), { rows: window - 1, seconds: window });
    const means = BAND_NAMES.map((name) => {
      const band = signal.parameters(power)[name];
      const { first, count } = binsOf(band, true);
      if (!sums || !reaches(signal, band[1]) || partner.highest < band[1]) return () => Number.NaN;
      return (row: number) => {
        let total = 0;
        for (let k = first; k < first + count; k++) {
          total += squaredCoherence(sums.data, sums.start + row * sums.width + CROSS_TERMS * k);
        }
        return total / count;
      };
    });
    return sideBySide(signal, "coherence", means);
  },
});
