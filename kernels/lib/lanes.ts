/** The address of element `index` in an array of f64. */
export function at(base: usize, index: i32): usize {
  return base + (usize(index) << 3);
}

/** The address of element `index` in an array of i32 or f32. */
export function intAt(base: usize, index: i32): usize {
  return base + (usize(index) << 2);
}

/** The sum of both f64 lanes. */
export function sumLanes(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

/** The sum of all lanes of type T: four of f32 or i32, two of f64. */
export function sumAcross<T>(v: v128): T {
  const halves = v128.add<T>(v, f64x2.shuffle(v, v, 1, 0));
  if (sizeof<T>() === 8) return v128.extract_lane<T>(halves, 0);
  return v128.extract_lane<T>(v128.add<T>(halves, f32x4.shuffle(halves, halves, 1, 0, 3, 2)), 0);
}

/** Vector arithmetic over f32 or f64, with names short enough for a butterfly to stay readable. */
export function add<T>(a: v128, b: v128): v128 {
  return v128.add<T>(a, b);
}

export function sub<T>(a: v128, b: v128): v128 {
  return v128.sub<T>(a, b);
}

export function mul<T>(a: v128, b: v128): v128 {
  return v128.mul<T>(a, b);
}

export function roundUp(bytes: usize): usize {
  return (bytes + 63) & ~63;
}
