import { column, defineMeasure } from "./measure.js";
import { number, seconds } from "./parameters.js";
import { suppressionRatio } from "./stages/suppression.js";

export const bsr = defineMeasure({
  name: "bsr",
  description: "Burst suppression ratio: the share of time in long quiet runs",
  source: "Rampil 1998",
  parameters: {
    window: seconds(60),
    threshold: number(5, "a sample is quiet within ± this many µV"),
    duration: number(0.5, "seconds that a quiet run must exceed", 0.25, 60),
  },
  columns: () => [column("bsr", "%", "Burst suppression ratio")],
  create: (signal, rule) => suppressionRatio(signal, "samples", signal.samples, { ...rule, kind: "suppression" }),
});
