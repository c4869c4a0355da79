export { type HalfWaves, halfWaves, type Reference } from "./half-waves.js";
export { splineResample } from "./spline.js";
export { phaseRandomise } from "./surrogate.js";
export type { Reconstruction, ShapeSettings, SpectralEffect, WaveShape } from "./types.js";
export { waveShape } from "./wave-shape.js";
export { whittakerSmooth } from "./whittaker.js";
