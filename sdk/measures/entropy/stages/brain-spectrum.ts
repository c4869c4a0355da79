// The spectra behind state and response entropy: without the heart, the eyes and the recorder's high-pass. The monitor
// removes the first two by rules that are unpublished.

import { scaleRows, sumRows } from "../../../../bindings/arrays.js";
import { newRows, type Rows } from "../../../../bindings/rows.js";
import type { Series } from "../../../engine/series.js";
import type { Signal } from "../../../engine/signal.js";
import { allClean } from "../../../engine/windows.js";
import { removedPulse, withoutHeart } from "../../../quality/heart/removal.js";
import { partAt, partsOf } from "../../../quality/parts.js";
import { wakingOdds } from "../../depth/guard.js";
import { LIKELY_AWAKE } from "../../depth/networks.js";
import { BIN_HZ, hannEstimate, periodogramWithBlinks, segmentsOf } from "../../spectrum/stages/periodogram.js";

/** In bins of 0.5 Hz: where the entropies' range begins, where that of state entropy ends, and where it all ends. */
export const SLOW = 2;
export const FAST = 65;
export const END = 95;

/** The eyes' bins end at 4 Hz, and those of a blink at 10 Hz. They are capped at so many times the next octave's mean. */
const EYE_BINS = 8;
const BLINK_BINS = 20;
const EYE_CAP = 1.5;
/** Without muscle the judge names no blinks. In waking, a bin so many times over the cap is one. */
const BLINK_EXCESS = 10;
/** No segment weighs more than so many times the usual power of the latest so many seconds. */
const GREATEST_WEIGHT = 1.5;
const USUAL_SECONDS = 15;
/** In percent. From here, bursts must outweigh the noise between them. */
const BURSTS_FROM_BSR = 10;
/** A first-order high-pass takes under 1% of the power beyond so many times its corner. */
const FILTER_REACH = 10;

function undoHighPass(spectra: Rows, row: number, corner: number): void {
  for (let bin = SLOW; bin < END && bin * BIN_HZ < FILTER_REACH * corner; bin++) {
    const ratio = corner / (bin * BIN_HZ);
    spectra.set(row, bin, spectra.get(row, bin) * (1 + ratio * ratio));
  }
}

/** Returns by what factor the tallest of the bins was over the cap. */
function capBelow(spectra: Rows, row: number, end: number): number {
  let cap = 0;
  for (let bin = end; bin < 2 * end; bin++) cap += (EYE_CAP / end) * spectra.get(row, bin);
  let tallest = 0;
  for (let bin = SLOW; bin < end; bin++) {
    tallest = Math.max(tallest, spectra.get(row, bin));
    spectra.set(row, bin, Math.min(cap, spectra.get(row, bin)));
  }
  return tallest / cap;
}

/** Writes each block's spectra, transforming afresh only where beats were taken out. */
function createTransform(signal: Signal): (out: Rows) => void {
  const shared = periodogramWithBlinks(signal);
  const samples = withoutHeart(signal).keep(1);
  const pulses = removedPulse(signal).keep(1);
  const estimate = hannEstimate();
  return (out) => {
    let spectra: Rows = shared;
    for (let row = -1; row < out.count && spectra === shared; row++) {
      if (pulses.get(row) > 0) spectra = estimate(segmentsOf(samples), newRows(out.count, shared.width));
    }
    out.copy(spectra.columns(0, END));
    for (let row = 0; row < out.count; row++) if (Number.isNaN(shared.get(row))) out.fillRow(row, Number.NaN);
  };
}

/** `highpass` is the corner in Hz of the recorder's filter, or 0 for the one that the header states. */
export function brainSpectrum({ everySecond: signal }: Signal, suppression: Series, highpass: number): Series {
  if (signal.raw) return periodogramWithBlinks(signal);
  return signal.derive("brain spectrum", END, () => {
    const transform = createTransform(signal);
    const parts = partsOf(signal.channel);
    const clean = signal.clean.keep(1);
    const odds = wakingOdds(signal);
    let usual = Number.NaN;
    return (out, count) => {
      transform(out);
      for (let row = 0; row < count; row++) {
        undoHighPass(out, row, highpass || (parts[partAt(signal, parts, row)].filters?.highpass ?? 0));
        if (suppression.get(row) >= BURSTS_FROM_BSR) continue;
        // A segment that has a spectrum and is not clean holds a blink.
        const hasBlink = !allClean(clean, row, 2);
        if (!(hasBlink || signal.waking.get(row) || odds.get(row) > LIKELY_AWAKE)) continue;
        if (capBelow(out, row, EYE_BINS) > BLINK_EXCESS || hasBlink) capBelow(out, row, BLINK_BINS);
      }
      // Otherwise one movement that was not set aside would outweigh a minute of EEG.
      const powers = sumRows(out.columns(SLOW, FAST - SLOW));
      for (let row = 0; row < count; row++) {
        const power = powers.get(row);
        if (!(power > 0)) continue;
        usual ||= power;
        const scale = suppression.get(row) >= BURSTS_FROM_BSR ? 1 : Math.min(1, (GREATEST_WEIGHT * usual) / power);
        if (scale < 1) scaleRows(out.row(row), scale);
        usual += (scale * power - usual) / USUAL_SECONDS;
      }
    };
  });
}
