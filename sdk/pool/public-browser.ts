export type * from "./public-types.js";
export { createPool, type WebPoolOptions } from "./web/pool.js";
