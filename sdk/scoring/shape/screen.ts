// Pullon 2019 measured only epochs without artefacts or burst suppression. Here the scoring engine finds those.
import type { Warning } from "../../../bindings/errors.js";
import type { Recording } from "../../formats/types.js";
import { ARTEFACTS } from "../../measures/artefact.js";
import { scoreChannel } from "../channel.js";

/** In percent of an epoch. Low-voltage EEG has a few short quiet runs without being suppressed. */
const MOST_SUPPRESSION = 10;

/** For each epoch in turn: its commonest artefact, or `suppression`, or "" if it is fit to measure. */
export async function* screenEpochs(
  recording: Recording,
  index: number,
  seconds: number,
  warn?: (warning: Warning) => void,
): AsyncGenerator<string> {
  const settings = { measures: ["artefact", "bsr"], set: { "bsr.window": seconds } };
  const counts = ARTEFACTS.map(() => 0);
  for await (const { time, columns, warnings } of scoreChannel(recording, index, settings)) {
    // Shape does not depend on the unit, but the screening does. The engine's other warnings are about scores.
    for (const warning of warnings) if (warning.code === "suspect-unit") warn?.(warning);
    for (let row = 0; row < time.length; row++) {
      if (columns.artefact[row] > 0) counts[columns.artefact[row]]++;
      if (time[row] % seconds !== 0) continue;
      const artefact = ARTEFACTS[counts.indexOf(Math.max(...counts))];
      yield artefact || (columns.bsr[row] > MOST_SUPPRESSION ? "suppression" : "");
      counts.fill(0);
    }
  }
}
