import { singleColumn } from "../../engine/measure.js";
import { ratioEntropyFrom } from "../../signal/entropy/ratio-entropy.js";
import { sampleEntropyFrom } from "../../signal/entropy/template-entropy.js";
import { TEMPLATE_PARAMETERS, templateStage } from "./stages/templates.js";

export const sampleEntropy = singleColumn("", {
  name: "sample_entropy",
  description: "Sample entropy in nats",
  source: "Richman and Moorman 2000",
  parameters: TEMPLATE_PARAMETERS,
  independentRows: true,
  create: (signal, parameters) => templateStage(signal, "sample_entropy", parameters, sampleEntropyFrom),
});

export const ratioEntropy = singleColumn("", {
  name: "ratio_of_means_entropy",
  description: "Approximate entropy in its ratio-of-means form, in nats",
  source: "The animal study",
  parameters: TEMPLATE_PARAMETERS,
  independentRows: true,
  create: (signal, parameters) =>
    templateStage(signal, "ratio_of_means_entropy", { ...parameters, strict: true }, ratioEntropyFrom),
});
