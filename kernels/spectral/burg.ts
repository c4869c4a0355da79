import { at, sumLanes } from "../lib/lanes";

/**
 * One order of Burg's recursion on `n` pairs of prediction errors, which it updates. Returns the reflection
 * coefficient. The value after the last of each array is overwritten with 0.
 */
export function burgStep(forward: usize, backward: usize, n: i32): f64 {
  store<f64>(at(forward, n), 0);
  store<f64>(at(backward, n), 0);
  let products = f64x2.splat(0);
  let squares = products;
  for (let i = 0; i < n; i += 2) {
    const f = v128.load(at(forward, i));
    const b = v128.load(at(backward, i));
    products = f64x2.add(products, f64x2.mul(f, b));
    squares = f64x2.add(squares, f64x2.add(f64x2.mul(f, f), f64x2.mul(b, b)));
  }
  const reflection = sumLanes(squares) === 0 ? 0 : (-2 * sumLanes(products)) / sumLanes(squares);
  const weight = f64x2.splat(reflection);
  for (let i = 0; i < n; i += 2) {
    const f = v128.load(at(forward, i));
    const b = v128.load(at(backward, i));
    v128.store(at(forward, i), f64x2.add(f, f64x2.mul(weight, b)));
    v128.store(at(backward, i), f64x2.add(b, f64x2.mul(weight, f)));
  }
  return reflection;
}
