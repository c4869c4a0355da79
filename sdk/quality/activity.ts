// One second of low-passed signal, reduced to the few figures that the artefact rules read.
import { allocate, heap } from "../../bindings/memory.js";
import { kernels } from "../../bindings/module.js";
import { LIVE } from "../engine/resampling.js";
import type { Series } from "../engine/series.js";
import { RATE } from "../engine/signal.js";

const PARTS = 8;
/** The values that the kernel writes for a part, and the samples that it reads before the first. */
const PART_WIDTH = 6;
const HISTORY = 20;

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

  /** Moves on to `row` of what `measureParts` left at `address`. */
  read(address: number, row: number): void {
    const parts = heap();
    const first = (address >> 3) + row * PARTS * PART_WIDTH;
    const end = first + PARTS * PART_WIDTH;
    let fast = 0;
    let middle = 0;
    let slow = 0;
    let sum = 0;
    let loudest = 0;
    let least = Infinity;
    let greatest = -Infinity;
    let lowestMean = Number.isNaN(this.lastPartMean) ? parts[first + 3] : this.lastPartMean;
    let highestMean = lowestMean;
    this.silentParts = this.faintParts = 0;
    for (let at = first; at < end; at += PART_WIDTH) {
      fast += parts[at];
      middle += parts[at + 1];
      slow += parts[at + 2];
      sum += parts[at + 3];
      if (parts[at] > loudest) loudest = parts[at];
      if (parts[at + 3] < lowestMean) lowestMean = parts[at + 3];
      if (parts[at + 3] > highestMean) highestMean = parts[at + 3];
      if (parts[at + 4] < least) least = parts[at + 4];
      if (parts[at + 5] > greatest) greatest = parts[at + 5];
      if (parts[at + 1] < SILENT && parts[at + 2] < 4 * SILENT) this.silentParts++;
      if (parts[at + 1] < FAINT && parts[at + 2] < FAINT) this.faintParts++;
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
    this.lastPartMean = parts[end - PART_WIDTH + 3];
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

  private readTexture(parts: Float64Array, first: number, end: number, loudest: number): void {
    let loudParts = 0;
    let weakest = Infinity;
    let strongest = 0;
    for (let at = first; at < end; at += 2 * PART_WIDTH) {
      const quarter = parts[at] + parts[at + PART_WIDTH];
      if (quarter < weakest) weakest = quarter;
      if (quarter > strongest) strongest = quarter;
      loudParts += Number(parts[at] > loudest / 10) + Number(parts[at + PART_WIDTH] > loudest / 10);
    }
    this.even = strongest < 10 * weakest;
    this.dense = loudParts > PARTS / 2;
  }
}

/**
 * Measures the parts of each second of the block, in scratch memory. `samples` and `state` must keep one row.
 * Only live seconds may be read from it.
 */
export function measureParts(samples: Series, state: Series): number {
  const input = samples.load(1);
  const parts = allocate(8 * samples.count * PARTS * PART_WIDTH);
  for (let row = 0, at = input / 8; row < samples.count; row++, at += RATE) {
    // The step up from a gap is no part of the signal.
    if (state.get(row - 1) !== LIVE) heap().fill(heap()[at], at - HISTORY, at);
  }
  kernels().partActivity(input, samples.count * PARTS, parts);
  return parts;
}
