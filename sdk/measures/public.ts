export { ARTEFACTS } from "./artefact.js";
export { listMeasures, type MeasureInfo } from "./listing.js";
export { registerMeasure } from "./registry.js";
export type { SimilarStateModel, TwoLimitStatesModel } from "./states/models.js";
export type { WindowMeasure } from "./window-measure.js";
