// State and response entropy: spectral entropy in which each frequency has the shortest window that suits it.

import { addRows, sumWindows, type WindowEnds } from "../../../bindings/arrays.js";
import { entropiesOf, roughEntropyTerms } from "../../../bindings/entropy.js";
import { log } from "../../../bindings/math.js";
import type { Rows } from "../../../bindings/rows.js";
import { column, defineMeasure, type Measure } from "../../engine/measure.js";
import { integer, LONGEST_WINDOW, number, seconds } from "../../engine/parameters.js";
import { askedFor, eachRow, sideBySide } from "../../engine/rows.js";
import type { Series } from "../../engine/series.js";
import type { Signal } from "../../engine/signal.js";
import { leastClean } from "../../engine/windows.js";
import { withinBand } from "../spectrum/stages/usable-band.js";
import { bsr } from "../suppression/bsr.js";
import { displayCurve } from "./display-curve.js";
import { brainSpectrum, END, FAST, SLOW } from "./stages/brain-spectrum.js";

const SOURCE = "Viertiö-Oja 2004; Ellerkmann 2004";
/** The bin of 2 Hz, where the slow window gives way to the middle one. */
const MIDDLE = 4;
const HIGHEST_STATE_ENTROPY = 91;

const PARAMETERS = {
  window: seconds(15, 2),
  slowWindow: integer(60, "seconds below 2 Hz, and at all frequencies during suppression", 2, LONGEST_WINDOW),
  highpass: number(0, "Hz of the recorder's first-order high-pass, undone unless raw; 0 takes the header's", 0, 10),
};
const FAST_WINDOW = { fastWindow: integer(2, "seconds above 32 Hz", 2, LONGEST_WINDOW) };

/** State entropy and response entropy side by side, each 0 to 1. */
function balancedEntropies(signal: Signal): Series {
  return signal.derive("balanced entropies", 2, () => {
    const { window, slowWindow, highpass } = signal.parameters(stateEntropy);
    const { fastWindow } = signal.parameters(responseEntropy);
    const history = Math.max(window, slowWindow, fastWindow) - 2;
    const ratio = signal.measure(bsr);
    const spectra = brainSpectrum(signal, ratio, highpass).keep(history);
    // Both share this divisor, which is why state entropy cannot reach 1.
    const greatest = log(END - SLOW);

    /** Welch's mean of some bins over the latest `seconds`, in the rows at `ends`. */
    const meanOver = (bins: Rows, ends: WindowEnds, seconds: number, least: number, out?: Rows): Rows =>
      sumWindows(bins, ends, { rows: seconds - 1, least, average: true }, out);
    const termsOf = (bins: Rows): Rows => roughEntropyTerms(askedFor(signal, bins));

    return (out, count) => {
      const { elapsed, firstRow, step } = signal;
      const usual = meanOver(spectra.columns(0, END), signal, window, leastClean(signal, window - 1));
      const fast = meanOver(spectra.columns(FAST, END - FAST), signal, fastWindow, 1);
      const slow = meanOver(spectra.columns(SLOW, MIDDLE - SLOW), signal, slowWindow, 1);
      for (let row = firstRow; row < count; row += step) {
        const isSuppressed = ratio.get(row) > 0;
        if (isSuppressed) {
          const seconds = Math.max(2, Math.min(slowWindow, elapsed + row + 1));
          const alone = { elapsed: elapsed + row, firstRow: 0, step: 1 };
          meanOver(spectra.row(row).columns(0, END), alone, seconds, leastClean(signal, seconds - 1), usual.row(row));
        }
        // Where the latest seconds were set aside, the fast band keeps the longer window.
        if (isSuppressed || Number.isNaN(spectra.get(row)))
          fast.row(row).copy(usual.row(row).columns(FAST, END - FAST));
      }
      const middle = termsOf(usual.columns(MIDDLE, FAST - MIDDLE));
      const states = entropiesOf(addRows(middle, termsOf(slow)), greatest);
      const responses = entropiesOf(
        addRows(middle, addRows(termsOf(fast), termsOf(usual.columns(SLOW, MIDDLE - SLOW)))),
        greatest,
      );
      for (let row = firstRow, k = 0; row < count; row += step, k++) {
        // Suppression counts as zero entropy.
        const bursts = elapsed + row + 1 < window ? Number.NaN : 1 - ratio.get(row) / 100;
        out.set(row, 0, bursts > 0 ? bursts * states.get(k) : bursts);
        // The windows differ, so the wider band could come out lower.
        out.set(row, 1, bursts > 0 ? bursts * Math.max(states.get(k), responses.get(k)) : bursts);
      }
    };
  });
}

/** One of the two, where the signal reaches up to `hertz`. */
function entropyUpTo(signal: Signal, hertz: 32 | 47): (row: number) => number {
  const need = { hertz, window: signal.parameters(stateEntropy).window, width: 2 };
  const both = withinBand(signal, "balanced entropies", need, () => balancedEntropies(signal));
  return (row) => both.get(row, hertz === 32 ? 0 : 1);
}

export const stateEntropy: Measure<typeof PARAMETERS> = defineMeasure({
  name: "state_entropy",
  description: "Spectral entropy of 0.8-32 Hz in time-frequency balanced windows, on the monitors' scale",
  source: SOURCE,
  parameters: PARAMETERS,
  columns: () => [column("state_entropy", "", "State entropy, 0 to 91")],
  independentRows: true,
  create(signal) {
    const entropy = entropyUpTo(signal, 32);
    return eachRow(signal, "state_entropy", (row) => Math.min(HIGHEST_STATE_ENTROPY, displayCurve(entropy(row))));
  },
});

export const responseEntropy: Measure<typeof FAST_WINDOW> = defineMeasure({
  name: "response_entropy",
  description: "As state_entropy, up to 47 Hz, where muscle activity shows within seconds",
  source: SOURCE,
  parameters: FAST_WINDOW,
  columns: () => [column("response_entropy", "", "Response entropy, 0 to 100")],
  independentRows: true,
  create(signal) {
    const entropy = entropyUpTo(signal, 47);
    return eachRow(signal, "response_entropy", (row) => displayCurve(entropy(row)));
  },
});

export const untransformedEntropies = defineMeasure({
  name: "untransformed_entropies",
  description: "State and response entropy before the display curve",
  source: SOURCE,
  parameters: {},
  columns: () => ["state", "response"].map((kind) => column(`${kind}_entropy_untransformed`, "", "0 to 1")),
  independentRows: true,
  create: (signal) => sideBySide(signal, "untransformed_entropies", [entropyUpTo(signal, 32), entropyUpTo(signal, 47)]),
});
