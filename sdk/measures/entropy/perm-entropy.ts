import { factorial, TIE_RULES } from "../../../bindings/entropy.js";
import { log } from "../../../bindings/math.js";
import { column, defineMeasure } from "../../engine/measure.js";
import { choice, integer, number, seconds } from "../../engine/parameters.js";
import { eachRow } from "../../engine/rows.js";
import { motifEntropy } from "./stages/motifs.js";

export const permEntropy = defineMeasure({
  name: "perm_entropy",
  description: "Permutation entropy: how evenly the orderings of neighbouring samples occur",
  source: "Bandt and Pompe 2002",
  parameters: {
    window: seconds(20, 2),
    order: integer(3, "samples a pattern", 2, 6),
    delay: integer(1, "samples between those of a pattern", 1, 127),
    tieRule: choice(TIE_RULES, "which flat patterns form a class of their own"),
    tieThreshold: number(0.5, "µV within which a pattern is flat"),
    tieFactor: number(0, "if above 0, that threshold in standard deviations of the record so far"),
  },
  columns: () => [column("perm_entropy", "", "Permutation entropy, 0 to 1")],
  independentRows: true,
  create(signal, rule) {
    const nats = motifEntropy(signal, rule, rule.window);
    const greatest = log(factorial(rule.order) + (rule.tieRule === "none" ? 0 : 1));
    return eachRow(signal, "perm_entropy", (row) => nats.get(row) / greatest);
  },
});
