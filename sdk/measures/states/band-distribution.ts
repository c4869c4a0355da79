import { sumSquares } from "../../../bindings/arrays.js";
import { filtered } from "../../engine/filtered.js";
import { defineMeasure } from "../../engine/measure.js";
import { integer, LONGEST_WINDOW, number, seconds } from "../../engine/parameters.js";
import type { Series } from "../../engine/series.js";
import { RATE, type Signal } from "../../engine/signal.js";
import { emptyUnlessClean, windowSum } from "../../engine/windows.js";
import { withinBand } from "../spectrum/stages/usable-band.js";
import { LEVELS, levelColumns, smoothedLevels } from "./levels.js";

/** Of delta, theta, alpha and beta, in Hz. */
const EDGES = [0.5, 4, 8, 13, 30];

/** The study's rules, in its order. Undefined where none applies. */
function levelOf(delta: number, theta: number, alpha: number, beta: number, quiet: number): number | undefined {
  const total = delta + theta + alpha + beta;
  const most = Math.max(delta, theta, alpha, beta);
  if (Number.isNaN(total)) return total;
  if (total <= quiet * quiet) return LEVELS.isoelectric;
  if (alpha === most) return LEVELS.awake;
  if (beta > total / 3) return LEVELS.excited;
  if (alpha + theta >= 0.8 * total) return LEVELS.light;
  if (delta === most) return LEVELS.deep;
  return delta + theta >= 0.8 * total ? LEVELS.surgical : undefined;
}

/** The mean square of each second behind each filter of the bank. */
function bandEnergies(signal: Signal): Series {
  return signal.derive("band energies", 4, () => {
    const bands = EDGES.slice(1).map((lowpass, b) => filtered(signal, { order: 4, highpass: EDGES[b], lowpass }));
    return (out) => {
      for (const [b, band] of bands.entries()) sumSquares(band, 1 / RATE, out.columns(b));
      emptyUnlessClean(signal.clean, 1, out);
    };
  });
}

export const bandDistribution = defineMeasure({
  name: "band_distribution",
  description: "A level of anaesthesia from which bands hold the power, 0 to 100",
  source: "The animal study",
  parameters: {
    window: seconds(20),
    smoothing: integer(30, "seconds of smoothing", 1, LONGEST_WINDOW),
    threshold: number(2.5, "µV RMS that count as isoelectric"),
  },
  columns: () => levelColumns("band_distribution"),
  create(signal, { window, smoothing, threshold }) {
    const power = withinBand(signal, "band energies", { hertz: EDGES[4], window, width: 4 }, () =>
      windowSum(signal, "band energies", bandEnergies(signal), { rows: window, average: true }),
    );
    return smoothedLevels(signal, "band_distribution", smoothing, (row) =>
      levelOf(power.get(row), power.get(row, 1), power.get(row, 2), power.get(row, 3), threshold),
    );
  },
});
