import { column, defineMeasure } from "../../engine/measure.js";
import { seconds } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";

export const quality = defineMeasure({
  name: "quality",
  description: "The share of the latest seconds that were clean, halved while the newest is not",
  parameters: { window: seconds(20) },
  columns: () => [column("quality", "", "Signal quality, 0 to 100; below 50 in a second that was set aside")],
  create(signal, { window }) {
    const clean = signal.clean.keep(window);
    let cleanSeconds = 0;
    return eachRow(signal, "quality", (row) => {
      cleanSeconds += clean.get(row) - clean.get(row - window);
      return ((clean.get(row) ? 100 : 50) * cleanSeconds) / Math.min(window, signal.elapsed + row + 1);
    });
  },
});
