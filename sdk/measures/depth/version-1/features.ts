// The shape of the spectrum on three time scales, and how restless it is.
import { MOST_SUPPRESSED } from "../suppression.js";

/** In Hz. */
export const BAND_EDGES = [0.5, 1.5, 2.5, 4, 6, 8, 10, 12, 14, 17, 20, 24, 30, 37, 45];
export const BANDS = 14;
/** The weight of the newest second in each moving average of the shape: about 5, 17 and 67 s. */
const RECENT = 0.2;
const SETTLED = 0.06;
const LASTING = 0.015;
/** Restlessness is taken over groups of bands, which begin at these: 0.5-6, 6-14, 14-30 and 30-45 Hz. */
const GROUP_EDGES = [0, 4, 8, 12, 14];
const GROUPS = 4;
/** A row is the three shapes, then the restlessness of each group. */
const SHAPES = 42;
export const FEATURES = 46;

/** A row needs this many clean segments among those of the last `WINDOW` seconds. */
const LEAST_SEGMENTS = 8;
const WINDOW = 30;

function meanOf(values: Float64Array, first: number, end: number): number {
  let sum = 0;
  for (let i = first; i < end; i++) sum += values[i];
  return sum / (end - first);
}

/** Follows the log levels of the bands, a second at a time. */
export class FeatureTracker {
  /** The features of the latest second. They are NaN until there has been EEG to average. */
  readonly row = new Float64Array(FEATURES).fill(Number.NaN);
  private readonly groupLevels = new Float64Array(GROUPS);
  private readonly wasClean = new Uint8Array(WINDOW);
  private second = 0;
  private inWindow = 0;
  private averaged = 0;

  /** Takes the row that begins at `first`. Returns whether enough of the latest seconds were clean. */
  next(inputs: Float64Array, first: number, suppressed: number): boolean {
    const clean = Number.isNaN(inputs[first]) ? 0 : 1;
    this.inWindow += clean - this.wasClean[this.second];
    this.wasClean[this.second] = clean;
    this.second = (this.second + 1) % WINDOW;
    if (clean && suppressed <= MOST_SUPPRESSED) this.take(inputs, first);
    return this.inWindow >= LEAST_SEGMENTS;
  }

  private take(levels: Float64Array, first: number): void {
    const { row, groupLevels } = this;
    if (this.averaged === 0) row.fill(0);
    // At the start, each average is the plain mean so far.
    const least = 1 / ++this.averaged;
    const recent = Math.max(least, RECENT);
    const settled = Math.max(least, SETTLED);
    const lasting = Math.max(least, LASTING);
    const overall = meanOf(levels, first, first + BANDS);
    for (let band = 0; band < BANDS; band++) {
      const shape = levels[first + band] - overall;
      row[band] += recent * (shape - row[band]);
      row[BANDS + band] += settled * (shape - row[BANDS + band]);
      row[2 * BANDS + band] += lasting * (shape - row[2 * BANDS + band]);
    }
    for (let group = 0; group < GROUPS; group++) {
      const level = meanOf(levels, first + GROUP_EDGES[group], first + GROUP_EDGES[group + 1]);
      groupLevels[group] += settled * (level - groupLevels[group]);
      row[SHAPES + group] += settled * (Math.abs(level - groupLevels[group]) - row[SHAPES + group]);
    }
  }
}
