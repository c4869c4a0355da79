import { column, defineMeasure } from "../../engine/measure.js";
import { number, seconds } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import { subbandEntropy } from "./stages/subbands.js";

export const cwse4to16 = defineMeasure({
  name: "cwse_4_16",
  description: "Combined wavelet subband entropy of 4-8 and 8-16 Hz (db1), which monophasic waves lower",
  source: "Särkelä 2007",
  parameters: { window: seconds(5), weight: number(0.4391, "the share of 4-8 Hz", 0, 1) },
  columns: () => [column("cwse_4_16", "", "Wavelet subband entropy of 4-16 Hz, 0 to 1")],
  create(signal, { window, weight }) {
    const [slow, fast] = [4, 3].map((level) => subbandEntropy(signal, { wavelet: "db1", part: "d", level }, window));
    return eachRow(signal, "cwse_4_16", (row) => weight * slow.get(row) + (1 - weight) * fast.get(row));
  },
});

export const wse16to32 = defineMeasure({
  name: "wse_16_32",
  description: "Wavelet subband entropy of 16-32 Hz (db3), which spikes lower",
  source: "Särkelä 2007",
  parameters: { window: seconds(5) },
  columns: () => [column("wse_16_32", "", "Wavelet subband entropy of 16-32 Hz, 0 to 1")],
  create: (signal, { window }) => subbandEntropy(signal, { wavelet: "db3", part: "d", level: 2 }, window),
});
