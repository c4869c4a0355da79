// What the amplitude rule for suppression sees once the signal is conditioned.

import { SectionFilter } from "../../../../bindings/filter.js";
import { GREATEST, LEAST, PART_SAMPLES, partActivity } from "../../../../bindings/quality.js";
import { filterRuns } from "../../../engine/filtered.js";
import type { Series } from "../../../engine/series.js";
import { RATE, type Signal, type Step } from "../../../engine/signal.js";
import { removedPulse, withoutHeart } from "../../../quality/heart/removal.js";
import { butterworth } from "../../../signal/filter/butterworth.js";
import { LEAD_IN, QuietJudge, SUPPRESSION, WAKING } from "./quiet-kind.js";

/** In µV. */
export const USUAL_THRESHOLD = 5;
/** In Hz. The baseline wanders below this, and a higher corner would take slow waves for suppression. */
const WANDER_HZ = 1.8;
const PARTS = RATE / PART_SAMPLES;
/** The powers of a part reach back into the two before it. */
const SETTLED_PARTS = 3;
/**
 * A suppression that is under way is not ended by a little noise or by a stray heartbeat. Each quiet part earns a
 * credit and each loud one costs one, but more than LONGEST_STRAY in a row are a burst, and cost all. With enough
 * credit, quiet reaches to so many thresholds, and stray parts are forgiven.
 */
const LONGEST_STRAY = 2;
const FORGIVING_CREDIT = 7;
const GREATEST_CREDIT = 11;
const FORGIVING_THRESHOLDS = 1.5;
/** In seconds. A quiet line with which a recording opens may be electrodes that are not yet on, for this long. */
export const LONGEST_LEAD_IN = 10;

/** The samples without the heart and without the baseline. */
function levelled(signal: Signal): Series {
  const setUp = (): Step => {
    const filter = new SectionFilter(butterworth({ order: 2, sampleRate: RATE, highpass: WANDER_HZ }));
    const passes = (row: number): boolean => signal.intact.get(row) === 1;
    return filterRuns(filter, withoutHeart(signal), { passes, levelOf: (second) => second[0], otherwise: 0 });
  };
  return signal.derive("levelled", RATE, setUp, 0);
}

export interface Quiet {
  /** 128 values a second, within the threshold where the EEG is quiet. */
  series: Series;
  /** For each second, what its quiet stretches are. Raw, all are suppression. */
  kinds?: Series;
}

export function quietEnvelope(signal: Signal, threshold: number): Quiet {
  if (signal.raw) return { series: signal.samples };
  const kinds = signal.derive(`kinds of quiet ${threshold}`, 1, () => () => {});
  const series = signal.derive(`quiet envelope ${threshold}`, RATE, () => {
    const samples = levelled(signal).keep(1);
    const pulses = removedPulse(signal);
    const scale = (USUAL_THRESHOLD * USUAL_THRESHOLD) / (threshold * threshold);
    const judge = new QuietJudge();
    let quietParts = 0;
    let credit = 0;
    let strayParts = 0;
    let hasBegun = false;
    return (out, count) => {
      const activity = partActivity(samples);
      const parts = out.copy(samples).frames(PART_SAMPLES);
      for (let row = 0; row < count; row++) {
        judge.age();
        const isIntact = signal.intact.get(row) === 1;
        const isWaking = signal.waking.get(row) === 1;
        let loudParts = 0;
        let isMeasured = false;
        if (!isIntact) quietParts = credit = 0;
        for (let part = PARTS * row; isIntact && part < PARTS * (row + 1); part++) {
          const size = Math.max(activity.get(part, GREATEST), -activity.get(part, LEAST));
          const forgives = credit >= FORGIVING_CREDIT;
          const isLoud = size > (forgives ? FORGIVING_THRESHOLDS : 1) * threshold;
          strayParts = isLoud ? strayParts + 1 : 0;
          quietParts = isLoud ? 0 : quietParts + 1;
          credit = size > threshold ? Math.max(0, credit - 1) : Math.min(GREATEST_CREDIT, credit + 1);
          if (strayParts > LONGEST_STRAY) credit = 0;
          if (forgives && credit > 0) parts.fillRow(part, 0);
          if (isLoud) loudParts++;
          if (isLoud && !isWaking) judge.loud.add(activity, part, scale);
          if (quietParts < SETTLED_PARTS) continue;
          judge.quiet.add(activity, part, scale);
          isMeasured = true;
        }
        // The verdict of waking was reached with the ECG still in.
        const isAwake = isWaking && !(pulses.get(row) > 0 && judge.lacksMuscle());
        if (!hasBegun && (isAwake || 2 * loudParts > PARTS)) {
          hasBegun = true;
          judge.quiet.parts = 0;
        }
        hasBegun ||= signal.elapsed + row >= LONGEST_LEAD_IN;
        kinds.set(row, 0, isAwake ? WAKING : !hasBegun ? LEAD_IN : isMeasured ? judge.kind() : SUPPRESSION);
      }
    };
  });
  return { series, kinds };
}
