// One second of signal in a few figures.

import { kernels } from "./module.js";
import { PART_SAMPLES, partActivity } from "./quality.js";
import { addressOf, type Rows } from "./rows.js";

/** The columns of `secondActivity`. The first four are powers, in three forms each: add CALM or UNEVEN to the column. */
export const Second = {
  FAST: 0,
  MIDDLE: 1,
  SLOW: 6,
  STEP: 7,
  CALM: 2,
  UNEVEN: 4,
  LEAST: 12,
  GREATEST: 13,
  LOWEST_MEAN: 14,
  HIGHEST_MEAN: 15,
  MEAN: 16,
  SILENT_PARTS: 17,
  FAINT_PARTS: 18,
  TEXTURE: 19,
  WIDTH: 20,
} as const;
/** The bits of TEXTURE. */
export const EVEN = 1;
export const DENSE = 2;

export interface ActivityLimits {
  silentMiddle: number;
  silentSlow: number;
  faint: number;
  spread: number;
}

/** As kernels/quality/seconds.ts describes, for rows of 128 samples. Reads a part and PART_HISTORY before the first. */
export function secondActivity(samples: Rows, limits: ActivityLimits, out: Rows): void {
  const parts = partActivity(samples.joined().columns(-PART_SAMPLES, samples.count * samples.width + PART_SAMPLES));
  const { silentMiddle, silentSlow, faint, spread } = limits;
  const first = addressOf(parts.slice(1));
  kernels().secondActivity(first, samples.count, silentMiddle, silentSlow, faint, spread, addressOf(out));
}
