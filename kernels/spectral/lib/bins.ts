// A transform's bins lie in one row: the real parts, then the imaginary parts, each padded to a multiple of four.

/** The bytes from a bin's real part to its imaginary part, for a transform of `n` samples. */
export function partBytes<T>(n: usize): usize {
  return (((n >> 1) + 4) & ~3) * sizeof<T>();
}
