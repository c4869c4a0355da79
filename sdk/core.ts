// What Node and browsers share.
export { EegDepthError, type ErrorCode, type Warning } from "../bindings/errors.js";
export { init } from "../bindings/module.js";
export * from "./analysis/public-core.js";
export * from "./formats/public.js";
export * from "./measures/public.js";
export * from "./scoring/public.js";
export * from "./shape/public.js";
export * from "./signal/public.js";
export * from "./simulation/public.js";
