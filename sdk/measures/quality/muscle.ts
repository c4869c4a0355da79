import { log10 } from "../../../bindings/math.js";
import { allocate } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { band, seconds } from "../../engine/parameters.js";
import { eachRow, windowSum } from "../../engine/windows.js";
import { BIN_HZ, BINS, binsOf, periodogram, reaches } from "../spectrum/stages/periodogram.js";

export const muscle = defineMeasure({
  name: "muscle",
  description: "Muscle activity: the power above the EEG's own bands, over a short window",
  parameters: { window: seconds(5, 2), band: band(30, 47) },
  columns: ({ band }) => [column("muscle", "dB", `Muscle activity: power in ${band.join("-")} Hz, relative to 1 µV²`)],
  create(signal, { window, band }) {
    if (!reaches(signal, band[1])) return eachRow(signal, "muscle", () => Number.NaN);
    // Summing the band first spares a second window over every bin.
    const spectra = periodogram(signal);
    const bins = binsOf(band, true);
    const sums = signal.derive("muscle band", 1, () => (out, count) => {
      const results = allocate(8 * count);
      kernels().sumRows(spectra.load() + 8 * bins.first, count, BINS, bins.count, results);
      out.store(results);
    });
    const mean = windowSum(signal, "muscle band", sums, { rows: window - 1, seconds: window, average: true });
    return eachRow(signal, "muscle", (row) => 10 * log10(BIN_HZ * mean.get(row)));
  },
});
