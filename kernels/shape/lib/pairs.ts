// Recursive filters cannot be spread along time, so the wave-shape kernels take two signals at once, one a lane:
//
//   a[0] b[0] | a[1] b[1] | a[2] b[2] | ...
//
// The lanes never mix, so a signal's result does not depend on its partner.

/** The address of sample `index` in a pair of signals. */
export function pairAt(base: usize, index: i32): usize {
  return base + (usize(index) << 4);
}

/** a − b·c */
export function lessProduct(a: v128, b: v128, c: v128): v128 {
  return f64x2.sub(a, f64x2.mul(b, c));
}

/** a + b·c */
export function plusProduct(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}
