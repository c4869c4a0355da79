import { at, sumLanes } from "./lanes";

/** The least and the greatest of `n` values, none of them NaN, as the two lanes. */
export function extremesOf(x: usize, n: i32): v128 {
  let least = f64x2.splat(Infinity);
  let greatest = f64x2.splat(-Infinity);
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    const a = v128.load(at(x, i));
    const b = v128.load(at(x, i), 16);
    least = f64x2.pmin(least, f64x2.pmin(a, b));
    greatest = f64x2.pmax(greatest, f64x2.pmax(a, b));
  }
  for (; i < n; i++) {
    least = f64x2.pmin(least, v128.load64_splat(at(x, i)));
    greatest = f64x2.pmax(greatest, v128.load64_splat(at(x, i)));
  }
  return f64x2(
    min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)),
    max(f64x2.extract_lane(greatest, 0), f64x2.extract_lane(greatest, 1)),
  );
}

export function sumOf(x: usize, n: i32): f64 {
  let sums = f64x2.splat(0);
  let i = 0;
  for (; i + 4 <= n; i += 4) sums = f64x2.add(sums, f64x2.add(v128.load(at(x, i)), v128.load(at(x, i), 16)));
  let sum = sumLanes(sums);
  for (; i < n; i++) sum += load<f64>(at(x, i));
  return sum;
}

export function squaresAbout(mean: f64, x: usize, n: i32): f64 {
  const centre = f64x2.splat(mean);
  let squares = f64x2.splat(0);
  let i = 0;
  for (; i + 4 <= n; i += 4) {
    const a = f64x2.sub(v128.load(at(x, i)), centre);
    const b = f64x2.sub(v128.load(at(x, i), 16), centre);
    squares = f64x2.add(squares, f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)));
  }
  let sum = sumLanes(squares);
  for (; i < n; i++) sum += (load<f64>(at(x, i)) - mean) * (load<f64>(at(x, i)) - mean);
  return sum;
}

/** The population standard deviation. */
export function deviationOf(x: usize, n: i32): f64 {
  return sqrt(squaresAbout(sumOf(x, n) / n, x, n) / n);
}
