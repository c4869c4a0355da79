import { copyIn } from "../../../bindings/memory.js";
import { seconds } from "../../engine/parameters.js";
import { singleColumn } from "../../engine/single-column.js";
import { eachWindow } from "../../engine/windows.js";
import { phraseScale, phrasesAt } from "../../signal/entropy/lempel-ziv.js";

export const lempelZiv = singleColumn("", {
  name: "lempel_ziv",
  description: "Lempel-Ziv complexity of the signal split at its median, about 0 to 1",
  source: "Lempel and Ziv 1976",
  parameters: { window: seconds(8) },
  create: (signal, { window }) =>
    eachWindow(signal, "lempel_ziv", { window }, (samples, out, row) => {
      out.set(row, 0, phrasesAt(copyIn(samples), samples.length) * phraseScale(samples.length));
    }),
});
