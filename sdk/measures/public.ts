export { ARTEFACTS } from "./artefact.js";
export { registerMeasure } from "./registry.js";
export type { WindowMeasure } from "./window-measure.js";
