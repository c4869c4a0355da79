// A channel's way from the resampler to the measures: low-passed, judged, high-passed.

import type { Source } from "../engine/plan.js";
import { emitRuns } from "../engine/runs.js";
import type { Series } from "../engine/series.js";
import { type PreparedSignal, RATE, type Stages, type Step } from "../engine/signal.js";
import { measureActivity } from "./activity.js";
import { ARTEFACTS } from "./artefacts.js";
import { CONDITIONED_TOP_HZ, removeDrift, removeLine, removeMains, STOPPED_FROM_HZ } from "./conditioning.js";
import { gapsOnly, judge } from "./judge.js";
import { isUsableEcg, watchEcg } from "./watches/ecg.js";
import { watchMains } from "./watches/mains.js";
import { watchState } from "./watches/state.js";
import { watchUnit } from "./watches/unit.js";

/** 1 for each second that has no artefact but the one with the code `allowed`. */
function secondsWith(stages: Stages, artefact: Series, allowed: number): Series {
  const step: Step = (out, count) => {
    for (let row = 0; row < count; row++) out.set(row, 0, +(artefact.get(row) === 0 || artefact.get(row) === allowed));
  };
  return stages.derive(`clean but for ${allowed}`, 1, () => step, 0);
}

/** The low-pass takes mains where it lies, and a notch where the sample rate has folded it into the band. */
function withoutMains(stages: Stages, { channel, feed, samples, state }: Source): Series {
  const { lines, found } = watchMains(stages, channel, feed);
  let series = stages.derive("low-passed", RATE, () => removeMains(samples, state), 0);
  for (const [i, { hertz }] of lines.entries()) {
    if (hertz >= STOPPED_FROM_HZ) continue;
    const input = series;
    series = stages.derive(
      `notch ${i}`,
      RATE,
      () => removeLine(input, state, hertz, (row) => found.get(row, i) === 1),
      0,
    );
  }
  return series;
}

export function prepareSignal(stages: Stages, source: Source): PreparedSignal {
  const { raw } = stages;
  const { channel, feed, state, inputs } = source;
  const unjudged = raw ? source.samples : withoutMains(stages, source);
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
  const heart = inputs.channels.findIndex(isUsableEcg);
  if (channel.kind !== "ecg") watchEcg(signal, heart < 0 ? undefined : inputs.waveform(heart));
  return signal;
}
