import { singleColumn } from "../../engine/measure.js";
import { names, number } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import { emitRuns } from "../../engine/runs.js";
import { isDepthIndex } from "../../formats/channel-kind.js";
import { findChannels } from "../../formats/montage.js";
import { monophasic, spike } from "./flags.js";

export const AWAKE_INDEX = 60;

/** 1 if the index reads above `above` while either flag is up. NaN if what is missing could decide it. */
export function isMisleading(index: number, above: number, first: number, second: number): number {
  if (!(index >= 0 && index <= 100)) return Number.NaN;
  if (index <= above) return 0;
  return first === 1 || second === 1 ? 1 : first + second;
}

export const misleading = singleColumn("", {
  name: "misleading",
  description: "1 where the monitor's index reads high while monophasic or spike is 1",
  source: "Särkelä 2007",
  parameters: {
    trend: names([], "the index's label; by default, the first depth index"),
    above: number(AWAKE_INDEX, "the highest reading that is not flagged", 0, 100),
  },
  create(signal, { trend, above }) {
    const index = signal.trend((channels) =>
      trend.length > 0
        ? trend.flatMap((label) => findChannels(channels, label)).find((index) => channels[index].kind !== "eeg")
        : channels.findIndex(({ label, kind }) => kind === "trend" && isDepthIndex(label)),
    );
    if (!index) signal.warn("no-trend", "misleading is empty: name a monitor's index in misleading.trend.");
    const [first, second] = [monophasic, spike].map((flag) => signal.measure(flag));
    const flags = eachRow(signal, "misleading", (row) =>
      isMisleading(index?.get(row) ?? Number.NaN, above, first.get(row), second.get(row)),
    );
    emitRuns(signal, "misleading", flags, () => "misleading");
    return flags;
  },
});
