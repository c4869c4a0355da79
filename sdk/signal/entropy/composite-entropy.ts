import { checkOptions, type Samples } from "../../errors/checks.js";
import { permutationEntropy } from "./permutation-entropy.js";

/**
 * Olofsen's composite permutation entropy index, 0 to 1: the mean of the entropies at delays 1 and 2, with triples in
 * which any two samples are within `tieThreshold` (default 0.5 µV) as a seventh class. Meant for 100-128 Hz.
 */
export function compositePermutationEntropy(x: Samples, options: { tieThreshold?: number } = {}): number {
  checkOptions(options, ["tieThreshold"]);
  const { tieThreshold = 0.5 } = options;
  return (permutationEntropy(x, { delay: 2, tieThreshold }) + permutationEntropy(x, { tieThreshold })) / 2;
}
