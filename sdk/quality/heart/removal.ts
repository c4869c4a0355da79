// Takes the ECG out of the EEG, for the measures that it would mislead.

import { filterRows, MAGNITUDE, rowPeaks } from "../../../bindings/transients.js";
import type { Series } from "../../engine/series.js";
import { type PreparedSignal, RATE, type Step } from "../../engine/signal.js";
import { AFTER, BeatShape } from "./beat-shape.js";
import { Pulse, SHARP_FILTER } from "./pulse.js";

/** In samples: by how much the sharp filter lags. */
const LAG = (SHARP_FILTER.length - 1) / 2;
/** A train is steady if this share of its beats are on time. */
const STEADY_SHARE = 0.65;
/** And this share follow with none missed: slow periodic discharges keep time with a pulse of twice their rate. */
const UNBROKEN_SHARE = 0.15;
/** The credit from which a train is certain enough to speak of. */
const CERTAIN_CREDIT = 12;
/** In the sharp filter's units, squared: about 0.1 µV of noise. It keeps a beat's weight finite. */
const LEAST_NOISE = 2;
/** Seconds before the present one that a beat still being learnt can reach into. */
const PAST = 1;

export const ECG_EFFECT =
  "Where its beats can be found they are taken out for bsr, state and response entropy and epileptiform. " +
  "It can raise spike and other measures.";

/** For each second, the heart's beats a minute while they are being taken out, else 0. */
export function removedPulse(signal: PreparedSignal): Series {
  return signal.derive("removed pulse", 1, () => () => {}, 0);
}

/** The samples less the mean heartbeat at each beat. They are untouched while no heart is found. */
export function withoutHeart(signal: PreparedSignal): Series {
  const pulses = removedPulse(signal);
  const setUp = (): Step => {
    const samples = signal.samples.keep(PAST);
    const intact = signal.intact.keep(PAST);
    const pulse = new Pulse();
    const shape = new BeatShape();
    /** Beats whose wave has not ended, in samples from the start of the present second. */
    let open: number[] = [];
    let isHeart = false;
    let hasWarned = signal.raw;

    return (out, count) => {
      out.copy(samples);
      const sharp = filterRows(samples, SHARP_FILTER);
      const peaks = rowPeaks(sharp);
      const found = (place: number): number => open.push(place - LAG);
      for (let row = 0; row < count; row++) {
        pulse.age();
        const isWhole = intact.get(row) && intact.get(row - 1);
        if (isWhole) pulse.follow(sharp, peaks, row, RATE * (signal.elapsed + row), found);
        if (pulse.credit === 0) shape.forget();
        if (open.length > 0 && !(isWhole && pulse.credit > 0)) open = [];
        if (open.length > 0) {
          // Beats on a flat stretch show the shape best.
          const weight = 1 / (LEAST_NOISE + peaks.get(row, MAGNITUDE) * peaks.get(row, MAGNITUDE));
          const around = samples.slice(row - PAST, row + 1).view();
          const hasEnded = (place: number): boolean => place + AFTER + 2 < RATE;
          for (const place of open) if (hasEnded(place)) shape.learn(around, PAST * RATE + place, weight);
          const isSteady = pulse.steadiness > STEADY_SHARE && pulse.unbroken > UNBROKEN_SHARE;
          isHeart = pulse.locked && shape.isHeartbeat(isSteady, isHeart);
          if (isHeart) for (const place of open) shape.subtract(out.row(row).view(), place);
          open = open.filter((place) => !hasEnded(place)).map((place) => place - RATE);
        }
        isHeart &&= pulse.locked;
        pulses.set(row, 0, isHeart ? (60 * RATE) / pulse.interval : 0);
        if (isHeart && !hasWarned && pulse.credit >= CERTAIN_CREDIT && pulse.steadiness > STEADY_SHARE) {
          hasWarned = true;
          const repeats = `A sharp wave repeats ${Math.round(pulses.get(row))} times a minute, probably the ECG`;
          signal.warn("ecg", `${repeats}, at ${signal.timeOf(row)} s. ${ECG_EFFECT}`, row);
        }
      }
    };
  };
  return signal.derive("without heart", RATE, setUp, 0);
}
