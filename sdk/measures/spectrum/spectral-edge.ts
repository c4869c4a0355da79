import { spectralEdges } from "../../../bindings/spectral.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { type Band, band, seconds } from "../../engine/parameters.js";
import { askedFor } from "../../engine/rows.js";
import type { Series } from "../../engine/series.js";
import type { Signal, Step } from "../../engine/signal.js";
import { BIN_HZ, binsOf, meanSpectrum } from "./stages/periodogram.js";
import { usableBand, whyNarrow, widestBand, withinBand } from "./stages/usable-band.js";

/** In Hz. So little of the power lies above this that an edge still means much the same without it. */
const LEAST_TOP = 28;

/** Over as much of the band as the signal holds. */
function edges(signal: Signal, name: string, share: number, { window, band }: { window: number; band: Band }): Series {
  const [low, high] = band;
  const least = low < LEAST_TOP ? Math.min(high, LEAST_TOP) : high;
  const setUp = (): Step => {
    const spectra = meanSpectrum(signal, window);
    const tops = usableBand(signal);
    const warn = (top: number, row?: number): void =>
      signal.warn("band-shortened", `${whyNarrow(signal, top, row)}, so spectral edges are taken up to there.`, row);
    const widest = Math.min(high, widestBand(signal));
    let warned = widest < high;
    if (warned) warn(widest);
    const { first, count } = binsOf([low, widest]);
    return (out, rows) => {
      spectralEdges(askedFor(signal, spectra).columns(first, count), share, askedFor(signal, out));
      for (let row = signal.firstRow; row < rows; row += signal.step) {
        const top = tops.get(row);
        if (top < widest && top >= least) {
          if (!warned) warn(top, row);
          warned = true;
          spectralEdges(spectra.row(row).columns(first, binsOf([low, top]).count), share, out.row(row));
        }
        out.set(row, 0, (first + out.get(row)) * BIN_HZ);
      }
    };
  };
  return withinBand(signal, name, { hertz: least, window }, () => signal.derive(name, 1, setUp));
}

function spectralEdge(percent: number) {
  const name = `sef${percent}`;
  const description = `The frequency below which ${percent}% of the power lies`;
  return defineMeasure({
    name,
    description,
    source: "Rampil 1998",
    parameters: { window: seconds(20, 2), band: band(0.5, 40) },
    columns: () => [column(name, "Hz", description)],
    independentRows: true,
    create: (signal, parameters) => edges(signal, name, percent / 100, parameters),
  });
}

export const sef50 = spectralEdge(50);
export const sef95 = spectralEdge(95);
