import type { Channel } from "../../formats/types.js";
import { ARTEFACTS } from "../../measures/artefact.js";
import type { Series } from "../../measures/series.js";
import type { Signal } from "../../measures/signal.js";
import { eachRow } from "../../measures/stages/windows.js";
import type { Feed } from "../feed.js";
import { CONSTANT, GAP } from "../resampling.js";

/** What the judge may look at. */
export interface Evidence {
  channel: Channel;
  /** The channel's own samples, for the seconds of the current block. */
  feed: Feed;
  /** LIVE, GAP or CONSTANT. */
  state: Series;
  /** At 128 Hz, before and after the 47 Hz low-pass. */
  resampled: Series;
  lowPassed: Series;
}

/** For each second, an index into ARTEFACTS. The signal's `samples`, `clean` and `artefact` follow from it. */
export function judge(signal: Signal, { state }: Evidence): Series {
  const [gap, deadLine] = [ARTEFACTS.indexOf("gap"), ARTEFACTS.indexOf("dead line")];
  return eachRow(signal, "artefact", (row) =>
    state.get(row) === GAP ? gap : state.get(row) === CONSTANT ? deadLine : 0,
  );
}
