// Which seconds the features of depth are made of, and when there are enough of them.
import { Second } from "../../../bindings/activity.js";
import { bandLevels, followShapes, type ShapeRule } from "../../../bindings/depth.js";
import { newRows } from "../../../bindings/rows.js";
import type { Series } from "../../engine/series.js";
import type { Signal, Step } from "../../engine/signal.js";
import { PARTS } from "../../quality/activity.js";
import { BIN_HZ, periodogramWithBlinks } from "../spectrum/stages/periodogram.js";
import { usableBand, warnOfLack, whyNarrow, widestBand } from "../spectrum/stages/usable-band.js";
import {
  BAND_EDGES,
  BANDS,
  FEATURES,
  FIRST_REFERENCE_BAND,
  GROUP_EDGES,
  NARROW,
  NARROW_BANDS,
  narrow,
  TRANSIENTS,
  YOUTH,
} from "./layout.js";
import { latestSuppression, MOST_SUPPRESSED } from "./suppression.js";

/** What the latest seconds held: too little to go by, enough but nearly all of it suppressed, or enough EEG. */
export const TOO_LITTLE = 0;
const SUPPRESSED = 1;
export const ENOUGH = 2;

/** The fewest segments that the features may rest on, and the seconds in which they must lie. */
const LEAST_SEGMENTS = 8;
const WINDOW = 30;
const RULE: ShapeRule = {
  bands: BANDS,
  groupEdges: GROUP_EDGES,
  reference: [FIRST_REFERENCE_BAND, NARROW_BANDS],
  // About 5, 17 and 67 s.
  weights: [0.2, 0.06, 0.015],
  // This makes restlessness vary about as much as the shapes do.
  restlessScale: 4,
};
/** This makes unevenness about as large as the other features. */
const UNEVENNESS_SCALE = 12;
/** A row of inputs is the bands, the transients and this. */
const LEAST_WEIGHT = BANDS + TRANSIENTS;
const UNEVEN_COLUMNS = [Second.STEP, Second.SLOW, Second.MIDDLE].map((column) => column + Second.UNEVEN);

/** How many of the last WINDOW seconds something was true in. */
class Tally {
  count = 0;
  private bits = 0;

  add(isTrue: boolean): void {
    this.count += +isTrue - ((this.bits >> (WINDOW - 1)) & 1);
    this.bits = (this.bits << 1) | +isTrue;
  }
}

function follow(signal: Signal, evidence: Series): Step {
  const spectra = periodogramWithBlinks(signal);
  const tops = usableBand(signal);
  const activity = signal.activity().keep(1);
  const suppressed = latestSuppression(signal);
  const bins = BAND_EDGES.map((hertz) => hertz / BIN_HZ);
  const leastTop = BAND_EDGES[NARROW_BANDS];
  const averages = new Float64Array(YOUTH);
  const present = new Tally();
  const taken = new Tally();
  let segments = 0;
  let wasNarrow = false;
  if (widestBand(signal) < leastTop) warnOfLack(signal, widestBand(signal));
  const isAll = (row: number, parts: number): boolean =>
    activity.get(row, parts) === PARTS || activity.get(row - 1, parts) === PARTS;

  /** Whether the second's segment joins the averages. */
  function weigh(row: number, hasLevels: boolean): boolean {
    // Only raw scores let a flat line through, or suppression that lies off zero.
    const isLost = tops.get(row) < leastTop || (signal.raw && isAll(row, Second.SILENT_PARTS));
    const share = hasLevels && !isLost ? suppressed.get(row) : Number.NaN;
    const isEeg = share <= MOST_SUPPRESSED && !isAll(row, Second.FAINT_PARTS);
    present.add(isEeg || share > MOST_SUPPRESSED);
    taken.add(isEeg);
    const isEnough = !isLost && present.count >= LEAST_SEGMENTS;
    evidence.set(row, 0, !isEnough ? TOO_LITTLE : taken.count < LEAST_SEGMENTS ? SUPPRESSED : ENOUGH);
    return isEeg;
  }

  return (out, count) => {
    const inputs = newRows(count, LEAST_WEIGHT + 1);
    bandLevels(spectra, bins, inputs);
    for (let row = 0; row < count; row++) {
      const isEeg = weigh(row, !Number.isNaN(inputs.get(row)));
      const isNarrow = tops.get(row) < BAND_EDGES[BANDS];
      // What went before a long silence, or was averaged without the higher band, is forgotten.
      if (present.count === 0 || (wasNarrow && !isNarrow)) segments = 0;
      if (isNarrow && !wasNarrow && tops.get(row) >= leastTop) {
        const effect = `so depth goes by the band below ${leastTop} Hz, and is less sure.`;
        signal.warn("depth-narrow-band", `${whyNarrow(signal, tops.get(row), row)}, ${effect}`, row);
      }
      wasNarrow = isNarrow;
      for (let i = 0; i < TRANSIENTS; i++)
        inputs.set(row, BANDS + i, UNEVENNESS_SCALE * activity.get(row, UNEVEN_COLUMNS[i]));
      // At the start, each average is the plain mean so far.
      inputs.set(row, LEAST_WEIGHT, isEeg ? 1 / ++segments : 0);
      out.set(row, YOUTH, segments < LEAST_SEGMENTS ? Number.NaN : LEAST_SEGMENTS / segments);
      out.set(row, NARROW, +isNarrow);
    }
    followShapes(inputs, RULE, averages, out);
    for (let row = 0; row < count; row++) if (out.get(row, NARROW) === 1) narrow(out.view(), row * FEATURES);
  };
}

/** A row of features for each second, whose YOUTH is NaN until there has been EEG to average, and what it rests on. */
export function depthFeatures({ everySecond: signal }: Signal): { features: Series; evidence: Series } {
  const evidence = signal.derive("depth evidence", 1, () => () => {});
  return { features: signal.derive("depth features", FEATURES, () => follow(signal, evidence)), evidence };
}
