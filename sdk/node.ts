export * from "./archive/public.js";
export * from "./core.js";
export * from "./formats/public-node.js";
export * from "./pool/public.js";
