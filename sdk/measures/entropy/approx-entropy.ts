import { column, defineMeasure } from "../../engine/measure.js";
import { approximateEntropyFrom } from "../../signal/entropy/template-entropy.js";
import { TEMPLATE_PARAMETERS, templateStage } from "./stages/templates.js";

export const approxEntropy = defineMeasure({
  name: "approx_entropy",
  description: "Approximate entropy: how poorly the last samples predict the next",
  source: "Pincus 1991; Bruhn 2000",
  parameters: TEMPLATE_PARAMETERS,
  columns: () => [column("approx_entropy", "", "Approximate entropy in nats")],
  independentRows: true,
  create: (signal, parameters) => templateStage(signal, "approx_entropy", parameters, approximateEntropyFrom),
});
