// A channel's way from the resampler to the measures: low-passed, judged, high-passed.

import type { Source } from "../engine/plan.js";
import { GAP, LIVE } from "../engine/resampling.js";
import { emitRuns } from "../engine/runs.js";
import type { Series } from "../engine/series.js";
import { type PreparedSignal, RATE, type Stages, type Step } from "../engine/signal.js";
import { measureActivity } from "./activity.js";
import { ARTEFACTS } from "./artefacts.js";
import { CONDITIONED_TOP_HZ, removeDrift, removeMains } from "./conditioning.js";
import { gapsOnly, judge } from "./judge.js";
import { isUsableEcg, watchEcg } from "./watches/ecg.js";
import { watchMains } from "./watches/mains.js";
import { watchUnit } from "./watches/unit.js";

/** Warns of the first gap and of the first flat line. */
function watchState(stages: Stages, state: Series): void {
  const isLive = (row: number): boolean => state.get(row) === LIVE;
  stages.derive("state watch", 0, () => {
    const warned = new Set<number>();
    return (_, count) => {
      for (let row = 0; row < count; row++) {
        if (isLive(row) || warned.has(state.get(row))) continue;
        warned.add(state.get(row));
        const firstAt = `first at ${stages.timeOf(row)} s`;
        if (state.get(row) === GAP) {
          const message = `Samples are missing, NaN or infinite, ${firstAt}. Seconds that hold any are left out.`;
          stages.warn("missing-samples", message, row);
        } else {
          const effect = stages.raw ? "Raw scores count that as suppression." : "Such seconds are left out.";
          stages.warn("flat-line", `The signal is a flat line, ${firstAt}. ${effect}`, row);
        }
      }
    };
  });
}

/** 1 for each second that has no artefact but the one with the code `allowed`. */
function secondsWith(stages: Stages, artefact: Series, allowed: number): Series {
  const step: Step = (out, count) => {
    for (let row = 0; row < count; row++) out.set(row, 0, +(artefact.get(row) === 0 || artefact.get(row) === allowed));
  };
  return stages.derive(`clean but for ${allowed}`, 1, () => step, 0);
}

export function prepareSignal(stages: Stages, source: Source): PreparedSignal {
  const { raw } = stages;
  const { channel, feed, state, inputs } = source;
  const unjudged = raw
    ? source.samples
    : stages.derive("low-passed", RATE, () => removeMains(source.samples, state), 0);
  const activity = (): Series => measureActivity(stages, unjudged, state);
  const { artefact, waking } = raw
    ? gapsOnly(stages, state)
    : judge(stages, { channel, feed, state, lowPassed: unjudged, activity: activity() });
  const clean = secondsWith(stages, artefact, 0);
  const intact = raw ? clean : secondsWith(stages, artefact, ARTEFACTS.indexOf("blink"));
  const samples = raw ? unjudged : stages.derive("conditioned", RATE, () => removeDrift(unjudged, intact), 0);
  const highest = Math.min(channel.sampleRate / 2, raw ? RATE / 2 : CONDITIONED_TOP_HZ);
  const signal = Object.assign(stages, {
    channel,
    samples,
    unjudged,
    clean,
    intact,
    artefact,
    waking,
    activity,
    highest,
  });
  if (!inputs) return signal;

  watchState(signal, state);
  emitRuns(signal, "artefact", artefact, (code) => ARTEFACTS[code]);
  watchUnit(signal, state);
  if (raw) return signal;
  watchMains(signal, feed);
  const heart = inputs.channels.findIndex(isUsableEcg);
  if (channel.kind !== "ecg") watchEcg(signal, heart < 0 ? undefined : inputs.waveform(heart));
  return signal;
}
