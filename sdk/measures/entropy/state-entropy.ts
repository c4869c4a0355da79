// State and response entropy: spectral entropy in which each frequency has the shortest window that suits it.
import { log } from "../../../bindings/math.js";
import { allocate, heap } from "../../../bindings/memory.js";
import { kernels } from "../../../bindings/module.js";
import { column, defineMeasure, type Measure } from "../../engine/measure.js";
import { integer, LONGEST_WINDOW, seconds } from "../../engine/parameters.js";
import type { Series } from "../../engine/series.js";
import { sideBySide } from "../../engine/side-by-side.js";
import type { Signal } from "../../engine/signal.js";
import { eachRow, leastClean } from "../../engine/windows.js";
import { entropyFrom } from "../../signal/entropy/permutation-entropy.js";
import { BINS, periodogram, reaches } from "../spectrum/stages/periodogram.js";
import { bsr } from "../suppression/bsr.js";
import { displayCurve } from "./display-curve.js";

const SOURCE = "Viertiö-Oja 2004; Ellerkmann 2004";
/** Where the three bands begin and the last one ends, in bins of 0.5 Hz: 0.8 to below 2 Hz, on to 32, on to 47. */
const SLOW = 2;
const MIDDLE = 4;
const FAST = 65;
const END = 95;
const HIGHEST_STATE_ENTROPY = 91;

const WINDOWS = {
  window: seconds(15, 2),
  slowWindow: integer(60, "seconds below 2 Hz, and at all frequencies during suppression", 2, LONGEST_WINDOW),
};
const FAST_WINDOW = { fastWindow: integer(2, "seconds above 32 Hz", 2, LONGEST_WINDOW) };

const GREATEST_WEIGHT = 1.5;
const USUAL_SECONDS = 15;
/** In percent. */
const BURST_SUPPRESSION = 10;

/**
 * The periodograms, each scaled down to at most GREATEST_WEIGHT times the usual power. Otherwise one eye movement that
 * was not set aside would outweigh a minute of EEG. The monitor has a test for stationarity here, which is unpublished.
 */
function steadied(signal: Signal, suppression: Series): Series {
  return signal.derive("steadied periodogram", BINS, () => {
    const spectra = periodogram(signal);
    let usual = Number.NaN;
    return (out, count) => {
      const powers = allocate(8 * count);
      kernels().sumRows(spectra.load() + 8 * SLOW, count, BINS, FAST - SLOW, powers);
      out.rows().set(spectra.rows());
      for (let row = 0; row < count; row++) {
        const power = heap()[powers / 8 + row];
        if (!(power > 0)) continue;
        usual ||= power;
        // Bursts must outweigh the noise between them.
        const scale = suppression.get(row) >= BURST_SUPPRESSION ? 1 : Math.min(1, (GREATEST_WEIGHT * usual) / power);
        if (scale < 1) for (let k = SLOW; k < END; k++) out.set(row, k, scale * out.get(row, k));
        usual += (scale * power - usual) / USUAL_SECONDS;
      }
    };
  });
}

/** State entropy and response entropy side by side, each 0 to 1. */
function balancedEntropies(signal: Signal): Series {
  return signal.derive("balanced entropies", 2, () => {
    const { window, slowWindow } = signal.parameters(stateEntropy);
    const { fastWindow } = signal.parameters(responseEntropy);
    const history = Math.max(window, slowWindow, fastWindow) - 2;
    const ratio = signal.measure(bsr);
    const spectra = (signal.raw ? periodogram(signal) : steadied(signal, ratio)).keep(history);
    // Both share this divisor, which is why state entropy cannot reach 1.
    const greatest = log(END - SLOW);

    return (out, count) => {
      const rows = spectra.load(history);
      const list = allocate(4 * (history + 1));
      const mean = allocate(8 * BINS);
      const terms = allocate(8 * 3 * 4);
      const memory = heap();
      const { sumWindows, entropyTerms } = kernels();

      /** Leaves Welch's mean of the latest `length` seconds in `mean`, or NaN with fewer than `least` segments. */
      const average = (row: number, length: number, least: number): void =>
        sumWindows(rows + 8 * BINS * row, 1, BINS, length - 1, least, 1, list, mean);
      /** As `average`, for the two slow bins alone. */
      const averageSlow = (row: number): void => {
        let first = 0;
        let second = 0;
        let present = 0;
        for (let back = 1, at = rows / 8 + BINS * row + SLOW; back < slowWindow; back++, at -= BINS) {
          if (Number.isNaN(memory[at])) continue;
          first += memory[at];
          second += memory[at + 1];
          present++;
        }
        memory[mean / 8 + SLOW] = first / present;
        memory[mean / 8 + SLOW + 1] = second / present;
      };
      const takeTerms = (slot: number, first: number, end: number): void =>
        entropyTerms(mean + 8 * first, 1, 0, end - first, 0, terms + 24 * slot);
      const entropyOfSlots = (from: number, to: number): number => {
        let sum = 0;
        let logs = 0;
        for (let at = terms / 8 + 3 * from; at <= terms / 8 + 3 * to; at += 3) {
          sum += memory[at];
          logs += memory[at + 1];
        }
        return entropyFrom(sum, logs) / greatest;
      };

      for (let row = 0; row < count; row++) {
        const now = signal.elapsed + row + 1;
        // Suppression counts as zero entropy.
        const bursts = now < window ? Number.NaN : 1 - ratio.get(row) / 100;
        if (!(bursts > 0)) {
          out.fillRow(row, bursts);
          continue;
        }
        // Slots 0 and 1 make up state entropy, and 1 to 3 response entropy.
        const length = bursts < 1 ? Math.min(slowWindow, now) : window;
        average(row, length, leastClean(signal, length - 1));
        takeTerms(1, MIDDLE, FAST);
        takeTerms(2, SLOW, MIDDLE);
        // Where the latest seconds were set aside, the fast band keeps the longer window.
        if (bursts === 1 && !Number.isNaN(spectra.get(row))) average(row, fastWindow, 1);
        takeTerms(3, FAST, END);
        averageSlow(row);
        takeTerms(0, SLOW, MIDDLE);
        const state = entropyOfSlots(0, 1);
        out.set(row, 0, bursts * state);
        // The windows differ, so the wider band could come out lower.
        out.set(row, 1, bursts * Math.max(state, entropyOfSlots(1, 3)));
      }
    };
  });
}

/** One of the two, if the signal reaches up to `hertz`. */
function entropyUpTo(signal: Signal, hertz: 32 | 47): (row: number) => number {
  const both = reaches(signal, hertz) ? balancedEntropies(signal) : undefined;
  return (row) => both?.get(row, hertz === 32 ? 0 : 1) ?? Number.NaN;
}

export const stateEntropy: Measure<typeof WINDOWS> = defineMeasure({
  name: "state_entropy",
  description: "Spectral entropy of 0.8-32 Hz in time-frequency balanced windows, on the monitors' scale",
  source: SOURCE,
  parameters: WINDOWS,
  columns: () => [column("state_entropy", "", "State entropy, 0 to 91")],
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
  create: (signal) => sideBySide(signal, "untransformed_entropies", [entropyUpTo(signal, 32), entropyUpTo(signal, 47)]),
});
