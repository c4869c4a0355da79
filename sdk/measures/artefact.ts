import { column, defineMeasure } from "./measure.js";

/** Why a second was set aside, by the code in the `artefact` column. Code 0 is a clean second. */
export const ARTEFACTS = ["", "gap", "dead line", "clipping", "diathermy", "movement", "blink"] as const;

export const artefact = defineMeasure({
  name: "artefact",
  description: "Why this second was set aside, if it was",
  parameters: {},
  columns: () => [{ ...column("artefact", "", "Why this second was set aside"), labels: ARTEFACTS }],
  create: (signal) => signal.artefact,
});
