import type { Scores } from "../types.js";

/** Not enumerable, so comparing and cloning do not see it. */
function setToJson(target: object, value: (this: never) => unknown): void {
  Object.defineProperty(target, "toJSON", { value, configurable: true, writable: true });
}

function asList(this: Float64Array): number[] {
  return Array.from(this);
}

function asEmptyLists(this: object): object {
  return Object.fromEntries(Object.keys(this).map((name) => [name, []]));
}

/** Makes `JSON.stringify` write these scores' arrays as lists, where it would write `{"0":1,…}`. */
export function withJsonLists<Given extends Scores>(scores: Given): Given {
  const { time, columns } = scores;
  setToJson(time, asList);
  // Most live pushes finish no row, and marking each of their columns would double what they cost.
  if (time.length === 0) setToJson(columns, asEmptyLists);
  else for (const values of Object.values(columns)) setToJson(values, asList);
  return scores;
}
