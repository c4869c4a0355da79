/** Uniform in [0, 1). */
export type Random = () => number;

export const MAX_SEED = 0xffffffff;

function scramble(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  const twice = Math.imul(once ^ (once >>> 15), 0x735a2d97);
  return twice ^ (twice >>> 15);
}

/** The sfc32 generator: the same numbers in every engine. Each `stream` of a seed is independent of the others. */
export function createRandom(seed: number, stream = 0): Random {
  // A typed array keeps the state unboxed.
  const state = Int32Array.of(scramble(seed), scramble(stream + 0x9e3779b9), scramble(seed ^ scramble(stream + 1)), 1);
  const next = (): number => {
    const sum = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + sum;
    return (sum >>> 0) / 0x100000000;
  };
  for (let warmUp = 0; warmUp < 12; warmUp++) next();
  return next;
}
