// Pullon 2019 measured only epochs without artefacts or burst suppression. Here the scoring engine finds those.

import type { Warning } from "../errors/error.js";
import type { Recording } from "../formats/types.js";
import { ARTEFACTS } from "../quality/artefacts.js";
import { scoreChannel } from "../scoring/channel.js";
import { quantileOfSorted, sortedValues } from "../signal/order-statistics.js";

/** In percent of an epoch. Low-voltage EEG has a few short quiet runs without being suppressed. */
const MOST_SUPPRESSION = 10;
/** In dB over the epoch's median. `score` keeps a lone transient, as it may be a spike, but one can swamp 30-47 Hz. */
const MOST_FAST_RISE = 10;
const FAST_SECONDS = 5;

function holdsTransient(fastPower: readonly number[]): boolean {
  // The first windows reach back into the epoch before.
  const sorted = sortedValues(fastPower.slice(FAST_SECONDS - 1));
  return quantileOfSorted(sorted, 1) - quantileOfSorted(sorted, 0.5) > MOST_FAST_RISE;
}

/** For each epoch in turn: its commonest artefact, `suppression` or `transient`, or "" if it is fit to measure. */
export async function* screenEpochs(
  recording: Recording,
  index: number,
  seconds: number,
  warn?: (warning: Warning) => void,
): AsyncGenerator<string> {
  const settings = {
    measures: ["artefact", "bsr", "muscle"],
    set: { "bsr.window": seconds, "muscle.window": FAST_SECONDS },
  };
  const counts = ARTEFACTS.map(() => 0);
  const fastPower: number[] = [];
  for await (const { time, columns, warnings } of scoreChannel(recording, index, settings)) {
    // Shape does not depend on the unit, but the screening does. The engine's other warnings are about scores.
    for (const warning of warnings) if (warning.code === "suspect-unit") warn?.(warning);
    for (let row = 0; row < time.length; row++) {
      if (columns.artefact[row] > 0) counts[columns.artefact[row]]++;
      fastPower.push(columns.muscle[row]);
      if (time[row] % seconds !== 0) continue;
      const artefact = ARTEFACTS[counts.indexOf(Math.max(...counts))];
      if (artefact) yield artefact;
      else if (columns.bsr[row] > MOST_SUPPRESSION) yield "suppression";
      else yield holdsTransient(fastPower) ? "transient" : "";
      counts.fill(0);
      fastPower.length = 0;
    }
  }
}
