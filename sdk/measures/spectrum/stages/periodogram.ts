import { allocate, copyIn } from "../../../../bindings/memory.js";
import { kernels } from "../../../../bindings/module.js";
import type { Band } from "../../../engine/parameters.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal } from "../../../engine/signal.js";
import { allClean, eachRow, windowSum } from "../../../engine/windows.js";
import { loadPlan } from "../../../signal/spectral/fft-plan.js";
import { densityScale, taper } from "../../../signal/spectral/tapers.js";

const SEGMENT = 2 * RATE;
export const BINS = SEGMENT / 2 + 1;
export const BIN_HZ = RATE / SEGMENT;

/**
 * A density in µV²/Hz of the latest 2 s; NaN unless both are clean. `estimate` gets the address of the first segment,
 * with the others a second apart, and returns that of their densities.
 */
export function segmentDensities(
  signal: Signal,
  key: string,
  estimate: (first: number, count: number) => number,
): Series {
  return signal.derive(key, BINS, () => {
    const samples = signal.samples.keep(1);
    const clean = signal.clean.keep(1);
    return (out, count) => {
      out.store(estimate(samples.load(1) - 8 * RATE, count));
      for (let row = 0; row < count; row++) {
        // The two end bins have no mirror image to take in.
        out.set(row, 0, out.get(row, 0) / 2);
        out.set(row, BINS - 1, out.get(row, BINS - 1) / 2);
        if (!allClean(clean, row, 2)) out.fillRow(row, Number.NaN);
      }
    };
  });
}

/** The density of the latest 2 s under a periodic Hann window. */
export function periodogram(signal: Signal): Series {
  const hann = taper("hann", SEGMENT);
  const scale = densityScale(hann, RATE);
  return segmentDensities(signal, "periodogram", (first, count) => {
    const { plan, work } = loadPlan(SEGMENT, 0);
    const rows = allocate(8 * BINS * count);
    kernels().periodograms(first, SEGMENT, RATE, count, copyIn(hann), scale, plan, work, rows);
    return rows;
  });
}

/** Welch's density over the latest `window` seconds. */
export function meanSpectrum(signal: Signal, window: number): Series {
  return windowSum(signal, "periodogram", periodogram(signal), { rows: window - 1, seconds: window, average: true });
}

/** Whether the signal reaches up to `hertz`. Warns if it does not. */
export function reaches(signal: Signal, hertz: number): boolean {
  if (hertz <= signal.highest) return true;
  const limit = `The signal holds nothing above ${+signal.highest.toFixed(2)} Hz`;
  const cause = "half its sample rate, or 47 Hz once conditioned";
  signal.warn("band-unavailable", `${limit} (${cause}), so measures that need a higher band are empty.`);
  return false;
}

/** The bins of a band. Its upper end is one of them unless the band is `open`. */
export function binsOf([low, high]: Band, open = false): { first: number; count: number } {
  const first = Math.ceil(low / BIN_HZ);
  return { first, count: (open ? Math.ceil(high / BIN_HZ) : Math.floor(high / BIN_HZ) + 1) - first };
}

/**
 * A stage of `width` values that `kernel` computes from a band of each mean spectrum. It is given the address of the
 * first row's first bin, the number of rows and of bins, and where to write; rows lie BINS values apart.
 */
export function overBand(
  signal: Signal,
  key: string,
  { window, band, open, width = 1 }: { window: number; band: Band; open?: boolean; width?: number },
  kernel: (bins: number, rows: number, count: number, out: number) => void,
): Series {
  const { first, count } = binsOf(band, open);
  const available = reaches(signal, band[1]);
  return signal.derive(`${key} ${window} ${first} ${count} ${available}`, width, () => {
    if (!available) return (out) => out.rows().fill(Number.NaN);
    const spectrum = meanSpectrum(signal, window);
    return (out, rows) => {
      const results = allocate(8 * width * rows);
      kernel(spectrum.load() + 8 * first, rows, count, results);
      out.store(results);
    };
  });
}

/** The power in µV² of a band. */
export function bandPower(signal: Signal, window: number, band: Band, open = false): Series {
  const sums = overBand(signal, "band sum", { window, band, open }, (bins, rows, count, out) =>
    kernels().sumRows(bins, rows, BINS, count, out),
  );
  return eachRow(signal, `band power ${window} ${band} ${open}`, (row) => sums.get(row) * BIN_HZ);
}
