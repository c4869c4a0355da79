import { roundUp } from "../lib/lanes";

/** The first address after the module's own tables. */
export function firstFreeAddress(): usize {
  return roundUp(__heap_base);
}
