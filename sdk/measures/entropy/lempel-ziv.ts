import { countPhrases } from "../../../bindings/entropy.js";
import { singleColumn } from "../../engine/measure.js";
import { seconds } from "../../engine/parameters.js";
import { eachWindow } from "../../engine/windows.js";
import { phraseScale } from "../../signal/entropy/lempel-ziv.js";

export const lempelZiv = singleColumn("", {
  name: "lempel_ziv",
  description: "Lempel-Ziv complexity of the signal split at its median, about 0 to 1",
  source: "Lempel and Ziv 1976",
  parameters: { window: seconds(8) },
  independentRows: true,
  create: (signal, { window }) =>
    eachWindow(signal, "lempel_ziv", { window }, () => (samples, out, row) => {
      out.set(row, 0, countPhrases(samples) * phraseScale(samples.width));
    }),
});
