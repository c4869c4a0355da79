// Two equally long signals in scratch memory, one a lane, as the filters of this folder take them.
import { allocate, copyIn, withScratch } from "../../bindings/memory.js";
import { kernels } from "../../bindings/module.js";
import type { Samples } from "../errors/checks.js";

/** Samples in scratch memory. */
export interface Span {
  readonly address: number;
  readonly length: number;
}

export type Pair = Span;

/** Filters reflect the signal into this many samples beyond either end. */
const MARGIN = 40;
export const PAIR_BYTES = 16;

export function allocatePair(length: number): Pair {
  return { address: allocate(PAIR_BYTES * (length + 2 * MARGIN)) + PAIR_BYTES * MARGIN, length };
}

/** A signal without a partner fills both lanes. */
export function loadPair(a: Samples, b?: Samples): Pair {
  const pair = allocatePair(a.length);
  withScratch(() => {
    const first = copyIn(a);
    kernels().joinPair(first, b ? copyIn(b) : first, a.length, pair.address);
  });
  return pair;
}

export function splitPair({ address, length }: Pair): [Span, Span] {
  const [a, b] = [allocate(8 * length), allocate(8 * length)];
  kernels().splitPair(address, length, a, b);
  return [
    { address: a, length },
    { address: b, length },
  ];
}
