// Arithmetic on `n` values that writes nothing past them, so that it can fill some columns of a row.
import { at } from "./lanes";

export function addValues(a: usize, b: usize, n: i32, out: usize): void {
  const end = usize(n & ~1) << 3;
  for (let i: usize = 0; i < end; i += 16) v128.store(out + i, f64x2.add(v128.load(a + i), v128.load(b + i)));
  if (n & 1) store<f64>(out + end, load<f64>(a + end) + load<f64>(b + end));
}

export function scaleValues(x: usize, scale: f64, n: i32, out: usize): void {
  const factor = f64x2.splat(scale);
  const end = usize(n & ~1) << 3;
  for (let i: usize = 0; i < end; i += 16) v128.store(out + i, f64x2.mul(factor, v128.load(x + i)));
  if (n & 1) store<f64>(out + end, scale * load<f64>(x + end));
}

export function fillValues(value: f64, n: i32, out: usize): void {
  for (let i = 0; i + 2 <= n; i += 2) v128.store(at(out, i), f64x2.splat(value));
  if (n & 1) store<f64>(at(out, n - 1), value);
}
