import { column, defineMeasure } from "../../engine/measure.js";
import { ARTEFACTS } from "../../quality/artefacts.js";

export const artefact = defineMeasure({
  name: "artefact",
  description: "Why this second was set aside, if it was",
  parameters: {},
  columns: () => [{ ...column("artefact", "", "Why this second was set aside"), labels: ARTEFACTS }],
  create: (signal) => signal.artefact,
});
