import { at, sumLanes } from "../lib/lanes";

/**
 * Replaces `line` (intercept, slope) with the least-squares line through those of `n` points that lie no more than
 * `margin` above it. Points that hold NaN are left out.
 */
export function refitLine(x: usize, y: usize, n: i32, margin: f64, line: usize): void {
  const ceiling = f64x2.splat(load<f64>(line) + margin);
  const slope = v128.load64_splat(line, 8);
  let counts = f64x2.splat(0);
  let xs = counts;
  let ys = counts;
  let xxs = counts;
  let xys = counts;
  for (let i = 0; i < n; i += 2) {
    const below = f64x2.le(v128.load(at(y, i)), f64x2.add(ceiling, f64x2.mul(slope, v128.load(at(x, i)))));
    const kept = i + 1 < n ? below : i64x2.replace_lane(below, 1, 0);
    const a = v128.and(kept, v128.load(at(x, i)));
    const b = v128.and(kept, v128.load(at(y, i)));
    counts = f64x2.add(counts, v128.and(kept, f64x2.splat(1)));
    xs = f64x2.add(xs, a);
    ys = f64x2.add(ys, b);
    xxs = f64x2.add(xxs, f64x2.mul(a, a));
    xys = f64x2.add(xys, f64x2.mul(a, b));
  }
  const count = sumLanes(counts);
  const meanX = sumLanes(xs) / count;
  const fitted = count < 2 ? NaN : (sumLanes(xys) - meanX * sumLanes(ys)) / (sumLanes(xxs) - meanX * sumLanes(xs));
  v128.store(line, f64x2(sumLanes(ys) / count - fitted * meanX, fitted));
}
