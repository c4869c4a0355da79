// X[a]·X[b]·X*[a + b], for one a and a vector of b.
import { add, mul, sub } from "../../lib/lanes";

/** Stores its real and imaginary parts at `out`, or `adds` them. A bin's imaginary part lies `part` bytes on. */
export function storeTriple<T>(a: usize, b: usize, c: usize, part: usize, adds: bool, out: usize): void {
  const ar = v128.load_splat<T>(a);
  const ai = v128.load_splat<T>(a + part);
  const abR = sub<T>(mul<T>(ar, v128.load(b)), mul<T>(ai, v128.load(b + part)));
  const abI = add<T>(mul<T>(ar, v128.load(b + part)), mul<T>(ai, v128.load(b)));
  const re = add<T>(mul<T>(abR, v128.load(c)), mul<T>(abI, v128.load(c + part)));
  const im = sub<T>(mul<T>(abI, v128.load(c)), mul<T>(abR, v128.load(c + part)));
  const sumR = adds ? add<T>(re, v128.load(out)) : re;
  const sumI = adds ? add<T>(im, v128.load(out, 16)) : im;
  v128.store(out, sumR);
  v128.store(out, sumI, 16);
}
