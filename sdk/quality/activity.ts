// One second of low-passed signal, reduced to the few figures that the artefact rules read.

import { FAST, GREATEST, LEAST, MEAN, MIDDLE, PART_HISTORY, partActivity, SLOW } from "../../bindings/quality.js";
import { newRows, type Rows } from "../../bindings/rows.js";
import { LIVE } from "../engine/resampling.js";
import { RATE } from "../engine/signal.js";

const PARTS = 8;

/** In µV². No electrode on a head is as quiet as `SILENT`; deep suppression can be as quiet as `FAINT`. */
const SILENT = 0.02;
const FAINT = 1;

/** Powers are in µV², as the variance of white noise that would give them; the rest is in µV. */
export class Levels {
  /** About 37-47 Hz: muscle and diathermy. */
  fast = 0;
  /** About 13-26 Hz: beta waves and spikes. */
  middle = 0;
  /** About 5-10 Hz: the bulk of anaesthetised EEG. */
  slow = 0;
  /** From the least sample to the greatest. */
  span = 0;
  /** The span of the slow waves alone. */
  swing = 0;
  /** How far the mean lies from the line through those of the two seconds before. */
  bend = 0;
}

export class Activity extends Levels {
  least = 0;
  greatest = 0;
  /** The extremes among the means of the eighths of the second. */
  lowestMean = 0;
  highestMean = 0;
  mean = NaN;
  /** How many eighths of the second are silent, and how many faint. */
  silentParts = 0;
  faintParts = 0;
  /** Fast power is much the same in each quarter of the second. */
  even = false;
  /** Fast power fills most of the second, as against a few transients. */
  dense = false;
  private lastPartMean = NaN;
  private drift = NaN;

  /** Moves on to `row` of what `measureParts` gave. */
  read(parts: Rows, row: number): void {
    const first = row * PARTS;
    const end = first + PARTS;
    let fast = 0;
    let middle = 0;
    let slow = 0;
    let sum = 0;
    let loudest = 0;
    let least = Infinity;
    let greatest = -Infinity;
    let lowestMean = Number.isNaN(this.lastPartMean) ? parts.get(first, MEAN) : this.lastPartMean;
    let highestMean = lowestMean;
    this.silentParts = this.faintParts = 0;
    for (let at = first; at < end; at++) {
      fast += parts.get(at, FAST);
      middle += parts.get(at, MIDDLE);
      slow += parts.get(at, SLOW);
      sum += parts.get(at, MEAN);
      if (parts.get(at, FAST) > loudest) loudest = parts.get(at, FAST);
      if (parts.get(at, MEAN) < lowestMean) lowestMean = parts.get(at, MEAN);
      if (parts.get(at, MEAN) > highestMean) highestMean = parts.get(at, MEAN);
      if (parts.get(at, LEAST) < least) least = parts.get(at, LEAST);
      if (parts.get(at, GREATEST) > greatest) greatest = parts.get(at, GREATEST);
      if (parts.get(at, MIDDLE) < SILENT && parts.get(at, SLOW) < 4 * SILENT) this.silentParts++;
      if (parts.get(at, MIDDLE) < FAINT && parts.get(at, SLOW) < FAINT) this.faintParts++;
    }
    this.fast = fast / PARTS;
    this.middle = middle / PARTS;
    this.slow = slow / PARTS;
    this.least = least;
    this.greatest = greatest;
    this.lowestMean = lowestMean;
    this.highestMean = highestMean;
    this.span = greatest - least;
    this.swing = highestMean - lowestMean;
    this.lastPartMean = parts.get(end - 1, MEAN);
    this.readMean(sum / PARTS);
    this.readTexture(parts, first, end, loudest);
  }

  /** After a gap, the level of the signal says nothing of what follows. */
  forget(): void {
    this.mean = this.drift = this.lastPartMean = NaN;
  }

  /** Moves on to a second in which the signal stands still. */
  silence(): void {
    this.forget();
    this.fast = this.middle = this.slow = this.span = this.swing = this.bend = 0;
    this.silentParts = this.faintParts = PARTS;
  }

  private readMean(mean: number): void {
    const drift = mean - this.mean;
    this.bend = Math.abs(drift - this.drift) || 0;
    this.drift = drift;
    this.mean = mean;
  }

  private readTexture(parts: Rows, first: number, end: number, loudest: number): void {
    let loudParts = 0;
    let weakest = Infinity;
    let strongest = 0;
    for (let at = first; at < end; at += 2) {
      const quarter = parts.get(at, FAST) + parts.get(at + 1, FAST);
      if (quarter < weakest) weakest = quarter;
      if (quarter > strongest) strongest = quarter;
      loudParts += Number(parts.get(at, FAST) > loudest / 10) + Number(parts.get(at + 1, FAST) > loudest / 10);
    }
    this.even = strongest < 10 * weakest;
    this.dense = loudParts > PARTS / 2;
  }
}

/** Measures the parts of each second of the block. `samples` and `state` must keep one row. Only live seconds count. */
export function measureParts(samples: Rows, state: Rows): Rows {
  const input = newRows(samples.count + 1, RATE)
    .copy(samples.slice(-1))
    .slice(1);
  for (let row = 0; row < input.count; row++) {
    // The step up from a gap is no part of the signal.
    if (state.get(row - 1) !== LIVE) input.row(row).columns(-PART_HISTORY, PART_HISTORY).fill(input.get(row));
  }
  return partActivity(input);
}
