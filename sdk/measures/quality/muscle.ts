import { sumRows } from "../../../bindings/arrays.js";
import { log10 } from "../../../bindings/math.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { band, seconds } from "../../engine/parameters.js";
import { eachRow, mapRows } from "../../engine/rows.js";
import { windowSum } from "../../engine/windows.js";
import { BIN_HZ, binsOf, periodogramWithBlinks } from "../spectrum/stages/periodogram.js";
import { withinBand } from "../spectrum/stages/usable-band.js";

export const muscle = defineMeasure({
  name: "muscle",
  description: "Muscle activity: the power above the EEG's own bands, over a short window",
  parameters: { window: seconds(5, 2), band: band(30, 47) },
  columns: ({ band }) => [column("muscle", "dB", `Muscle activity: power in ${band.join("-")} Hz, relative to 1 µV²`)],
  independentRows: true,
  create(signal, { window, band }) {
    // Summing the band first spares a second window over every bin. Blinks lie far below it.
    const { first, count } = binsOf(band, true);
    const sums = mapRows(signal.everySecond, "muscle band", { input: periodogramWithBlinks(signal) }, (spectra, out) =>
      sumRows(spectra.columns(first, count), BIN_HZ, out),
    );
    const mean = windowSum(signal, "muscle band", sums, { rows: window - 1, seconds: window, average: true });
    return withinBand(signal, "muscle", { hertz: band[1], window }, () =>
      eachRow(signal, "muscle", (row) => 10 * log10(mean.get(row))),
    );
  },
});
