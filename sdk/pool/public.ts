export { createPool } from "./node.js";
export type { NodePoolOptions } from "./piscina.js";
export type * from "./public-types.js";
