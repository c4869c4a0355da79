import { addCrossSpectra, CROSS_TERMS } from "../../../bindings/spectral.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { names, seconds } from "../../engine/parameters.js";
import { eachRow, sideBySide } from "../../engine/rows.js";
import type { Series } from "../../engine/series.js";
import { type ChannelChoice, RATE, type Signal } from "../../engine/signal.js";
import { emptyUnlessClean, windowSum } from "../../engine/windows.js";
import { findChannels } from "../../formats/montage.js";
import { squaredCoherence } from "../../signal/spectral/coherence.js";
import { taper } from "../../signal/spectral/tapers.js";
import { BAND_NAMES, power } from "./power.js";
import { BINS, binsOf } from "./stages/periodogram.js";
import { usableBand, withinBand } from "./stages/usable-band.js";

/** The one other channel that `labels` name, or else the one other EEG channel. Of several, none is guessed at. */
const partnerAmong =
  (labels: readonly string[]): ChannelChoice =>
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
  return signal.everySecond.derive("cross spectra", CROSS_TERMS * BINS, () => {
    const both = [signal, partner];
    for (const { samples, clean } of both) for (const series of [samples, clean]) series.keep(1);
    return (out) => {
      const [x, y] = both.map(({ samples }) => samples.frames(2 * RATE, RATE, RATE));
      addCrossSpectra(x, y, taper("hann", 2 * RATE), out.fill(0));
      for (const { clean } of both) emptyUnlessClean(clean, 2, out);
    };
  });
}

export const coherence = defineMeasure({
  name: "coherence",
  description: "Magnitude-squared coherence with another channel, in the bands of power",
  parameters: { window: seconds(20, 5), with: names([], "the other channel, or a pair; needless with two channels") },
  columns: () => BAND_NAMES.map((name) => column(`coherence_${name}`, "", `Mean coherence of ${name}, 0 to 1`)),
  independentRows: true,
  create(signal, parameters) {
    const { window } = parameters;
    const partner = signal.companion(partnerAmong(parameters.with));
    if (!partner) signal.warn("no-partner", "coherence is empty: name exactly one other channel in coherence.with.");
    const sums =
      partner && windowSum(signal, "cross", crossSpectra(signal, partner), { rows: window - 1, seconds: window });
    const means = BAND_NAMES.map((name) => {
      const band = signal.parameters(power)[name];
      const { first, count } = binsOf(band, true);
      if (!sums) return () => Number.NaN;
      const partnerTops = usableBand(partner);
      const meanAt = (row: number): number => {
        let total = 0;
        for (let k = first; k < first + count; k++) {
          total += squaredCoherence(sums, row, k);
        }
        return partnerTops.get(row) < band[1] ? Number.NaN : total / count;
      };
      const key = `coherence ${name}`;
      return withinBand(signal, key, { hertz: band[1], window }, () => eachRow(signal, key, meanAt));
    });
    return sideBySide(signal, "coherence", means);
  },
});
