/** The greatest magnitude from `p` up to `end`, of one value or more. */
export function heightOf(p: usize, end: usize): f64 {
  let early = f64x2.abs(v128.load64_splat(end - 8));
  let late = early;
  for (; p + 32 <= end; p += 32) {
    early = f64x2.pmax(early, f64x2.abs(v128.load(p)));
    late = f64x2.pmax(late, f64x2.abs(v128.load(p, 16)));
  }
  if (p + 16 <= end) early = f64x2.pmax(early, f64x2.abs(v128.load(p)));
  const both = f64x2.pmax(early, late);
  return f64x2.extract_lane(f64x2.pmax(both, f64x2.shuffle(both, both, 1, 0)), 0);
}
