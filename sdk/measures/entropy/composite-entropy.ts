import { log } from "../../../bindings/math.js";
import { singleColumn } from "../../engine/measure.js";
import { number, seconds } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import { motifEntropy } from "./stages/motifs.js";

export const compositeEntropy = singleColumn("", {
  name: "composite_perm_entropy",
  description: "Permutation entropy at delays 1 and 2, with a class for flat patterns, 0 to 1",
  source: "Olofsen 2008",
  parameters: { window: seconds(8, 2), tieThreshold: number(0.5, "µV within which a pattern is flat") },
  independentRows: true,
  create(signal, { window, tieThreshold }) {
    const [near, far] = [1, 2].map((delay) =>
      motifEntropy(signal, { order: 3, delay, tieRule: "any-pair", tieThreshold, tieFactor: 0 }, window),
    );
    const greatest = log(49);
    return eachRow(signal, "composite_perm_entropy", (row) => (near.get(row) + far.get(row)) / greatest);
  },
});
