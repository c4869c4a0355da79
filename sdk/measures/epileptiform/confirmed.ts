import { Second } from "../../../bindings/activity.js";
import { sumRows } from "../../../bindings/arrays.js";
import type { Rows } from "../../../bindings/rows.js";
import { filterRows, MAGNITUDE, PEAK, rowPeaks, TROUGH } from "../../../bindings/transients.js";
import { singleColumn } from "../../engine/measure.js";
import { eachRow } from "../../engine/rows.js";
import { emitRuns } from "../../engine/runs.js";
import type { Series } from "../../engine/series.js";
import { RATE, type Signal } from "../../engine/signal.js";
import { removedPulse, withoutHeart } from "../../quality/heart/removal.js";
import { isSpiky, MOST_AGAINST, MOST_FOR, Witness } from "./stages/evidence.js";

/** The middle 25 ms less the 100 ms around them: about 7-30 Hz. */
const SHARP_FILTER = [-2, -3, -4, -4, -1, 6, 16, 6, -1, -4, -4, -3, -2].map((tap) => tap / 40);
/** On the sums of POOLED samples: the middle 90 ms less the 220 ms around them, about 3-9 Hz. */
const POOLED = 4;
const BROAD_FILTER = [-1, -1, 1, 2, 1, -1, -1].map((tap) => tap / 16);

/** Evidence adds up to at most GREATEST. A pattern is confirmed from CONFIRMED, which takes 3 s, down to ENDED. */
const CONFIRMED = 3;
const GREATEST = 5;
const ENDED = 1.5;
/** Periodic discharges may pause for so many seconds after each. Those that follow a clear one cost little. */
const LONGEST_PAUSE = 2;
const PAUSE_COST = 0.3;
/** In µV of the filter for spikes: a clear discharge is about 90 µV tall. */
const CLEAR_HEIGHT = 45;
const KINDS = ["", "monophasic", "spike"];
const NONE = 0;
const MONOPHASIC = 1;
const SPIKE = 2;
/** By the kind so far: by how many its spikes must outnumber its broad waves for a pattern to be one of spikes. */
const SPIKES_NEEDED = [2, 6, 0];
/** Fast over middle power: a crackle of diathermy has more than the first. Near other artefacts, the second will do. */
const CRACKLE = 1;
const CRACKLE_NEAR_ARTEFACT = 0.15;
const NEAR_SECONDS = 30;

const tallest = (peaks: Rows, row: number): number => Math.max(peaks.get(row, PEAK), -peaks.get(row, TROUGH));

/** For each second, the index in KINDS of the pattern that is confirmed. */
function patterns(signal: Signal): Series {
  return signal.derive("patterns", 1, () => {
    const samples = withoutHeart(signal).keep(1);
    const intact = signal.intact.keep(1);
    const pulses = removedPulse(signal).keep(1);
    const activity = signal.raw ? undefined : signal.activity();
    const witness = new Witness();
    const waves = { sharp: 0, level: 0, broad: 0 };
    let evidence = 0;
    let spikes = 0;
    let pause = Infinity;
    let kind = NONE;
    let sinceArtefact = Infinity;
    const crackles = (row: number): boolean => {
      const tilt = sinceArtefact < NEAR_SECONDS ? CRACKLE_NEAR_ARTEFACT : CRACKLE;
      return !!activity && activity.get(row, Second.FAST) > tilt * activity.get(row, Second.MIDDLE);
    };
    return (out, count) => {
      const sharp = rowPeaks(filterRows(samples, SHARP_FILTER));
      const pooled = sumRows(samples.slice(-1).frames(POOLED)).frames(RATE / POOLED);
      const broad = rowPeaks(filterRows(pooled.slice(1), BROAD_FILTER));
      for (let row = 0; row < count; row++) {
        sinceArtefact = intact.get(row) ? sinceArtefact + 1 : 0;
        // What has just proved to be the heart was no evidence.
        if (pulses.get(row) > 0 && pulses.get(row - 1) === 0) evidence = 0;
        // The step up from a second that was set aside is no wave.
        if (intact.get(row) && intact.get(row - 1) && !crackles(row)) {
          waves.sharp = tallest(sharp, row);
          waves.level = sharp.get(row, MAGNITUDE);
          waves.broad = tallest(broad, row);
          const weight = witness.weigh(waves, signal.waking.get(row) === 1);
          const isClear = weight === MOST_FOR && waves.sharp > CLEAR_HEIGHT && sinceArtefact >= NEAR_SECONDS;
          pause = isClear ? 0 : pause + 1;
          evidence += pause <= LONGEST_PAUSE ? Math.max(weight, -PAUSE_COST) : weight;
          if (weight > 0) spikes = Math.max(0, spikes + (isSpiky(waves) ? 1 : -1));
          if (kind === NONE) witness.learn(waves);
        } else {
          evidence -= MOST_AGAINST;
          pause = Infinity;
        }
        evidence = Math.max(0, Math.min(GREATEST, evidence));
        if (evidence === 0) spikes = 0;
        if (evidence < (kind === NONE ? CONFIRMED : ENDED)) kind = NONE;
        else kind = spikes >= SPIKES_NEEDED[kind] ? SPIKE : MONOPHASIC;
        out.set(row, 0, kind);
      }
    };
  });
}

export const epileptiform = singleColumn("", {
  name: "epileptiform",
  description: "1 where discharges keep coming: tall, sharp waves that are not the ECG",
  parameters: {},
  create(signal) {
    const kinds = patterns(signal);
    emitRuns(signal, "patterns", kinds, (kind) => KINDS[kind]);
    return eachRow(signal, "epileptiform", (row) => (kinds.get(row) ? 1 : signal.intact.get(row) ? 0 : Number.NaN));
  },
});
