/** The sum of both f64 lanes. */
export function sumLanes(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

/** The address of element `index` in an array of f64. */
export function at(base: usize, index: i32): usize {
  return base + (usize(index) << 3);
}
