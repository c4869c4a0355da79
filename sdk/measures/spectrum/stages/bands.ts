import { sumRows } from "../../../../bindings/arrays.js";
import type { Rows } from "../../../../bindings/rows.js";
import type { Band } from "../../../engine/parameters.js";
import { mapRows } from "../../../engine/rows.js";
import type { Series } from "../../../engine/series.js";
import type { Signal } from "../../../engine/signal.js";
import { BIN_HZ, binsOf, meanSpectrum } from "./periodogram.js";
import { withinBand } from "./usable-band.js";

/** A one-column stage that `kernel` computes from a band of each mean spectrum. Empty where the signal lacks the band. */
export function overBand(
  signal: Signal,
  key: string,
  { window, band, open }: { window: number; band: Band; open?: boolean },
  kernel: (bins: Rows, out: Rows) => unknown,
): Series {
  const { first, count } = binsOf(band, open);
  const name = `${key} ${window} ${first} ${count}`;
  return withinBand(signal, name, { hertz: band[1], window }, () =>
    mapRows(signal, name, { input: meanSpectrum(signal, window) }, (spectra, out) =>
      kernel(spectra.columns(first, count), out),
    ),
  );
}

/** The power in µV² of a band. */
export function bandPower(signal: Signal, window: number, band: Band, open = false): Series {
  return overBand(signal, "band power", { window, band, open }, (bins, out) => sumRows(bins, BIN_HZ, out));
}
