import type { Scores } from "../types.js";

const AS_LIST: PropertyDescriptor = {
  value(this: Float64Array): number[] {
    return Array.from(this);
  },
  configurable: true,
  writable: true,
};

/**
 * Makes `JSON.stringify` write these scores' arrays as lists, where it would write `{"0":1,…}`. The method is not
 * enumerable, so comparing and cloning do not see it.
 */
export function withJsonLists<Given extends Scores>(scores: Given): Given {
  Object.defineProperty(scores.time, "toJSON", AS_LIST);
  for (const values of Object.values(scores.columns)) Object.defineProperty(values, "toJSON", AS_LIST);
  return scores;
}
