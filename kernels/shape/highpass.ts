// A zero-phase Butterworth high-pass of even order. Every section has the numerator (1 − z⁻¹)², which needs no
// multiplying, and four samples go through all the sections while they are in registers: several times as fast as
// sos.ts, which takes any filter.
//
// A section is stored as four vectors: a1, a2, and its outputs one and two samples back.
import { lessProduct, pairAt } from "./lib/pairs";

const SECTION: usize = 64;

/** One pass in place, `step` bytes a sample, from the state that an endless run of the first sample would leave. */
function pass(p: usize, step: isize, count: i32, sections: usize, end: usize, gain: v128): void {
  for (let s = sections; s < end; s += SECTION) memory.fill(s + 32, 0, 32);
  let input1 = v128.load(p);
  let input2 = input1;
  for (; count > 0; count -= 4, p += 4 * step) {
    let back1 = input1;
    let back2 = input2;
    let x0 = v128.load(p);
    let x1 = v128.load(p + step);
    let x2 = v128.load(p + 2 * step);
    let x3 = v128.load(p + 3 * step);
    input2 = x2;
    input1 = x3;
    for (let s = sections; s < end; s += SECTION) {
      const before = f64x2.sub(back1, back2);
      const d0 = f64x2.sub(x0, back1);
      const d1 = f64x2.sub(x1, x0);
      const d2 = f64x2.sub(x2, x1);
      const d3 = f64x2.sub(x3, x2);
      const a1 = v128.load(s);
      const a2 = v128.load(s, 16);
      back1 = v128.load(s, 32);
      back2 = v128.load(s, 48);
      x0 = lessProduct(lessProduct(f64x2.sub(d0, before), a2, back2), a1, back1);
      x1 = lessProduct(lessProduct(f64x2.sub(d1, d0), a2, back1), a1, x0);
      x2 = lessProduct(lessProduct(f64x2.sub(d2, d1), a2, x0), a1, x1);
      x3 = lessProduct(lessProduct(f64x2.sub(d3, d2), a2, x1), a1, x2);
      v128.store(s, x3, 32);
      v128.store(s, x2, 48);
    }
    v128.store(p, f64x2.mul(gain, x0));
    v128.store(p + step, f64x2.mul(gain, x1));
    v128.store(p + 2 * step, f64x2.mul(gain, x2));
    v128.store(p + 3 * step, f64x2.mul(gain, x3));
  }
}

function reflect(edge: usize, outwards: isize, pad: i32): void {
  const twice = f64x2.add(v128.load(edge), v128.load(edge));
  for (let i: isize = 1; i <= pad; i++)
    v128.store(edge + i * outwards, f64x2.sub(twice, v128.load(edge - i * outwards)));
}

/** Filters a pair forwards and backwards in place. It needs room for `pad` + 3 vectors on either side. */
export function highpassPair(pair: usize, n: i32, pad: i32, sections: usize, sectionCount: i32, gain: f64): void {
  reflect(pair, -16, pad);
  reflect(pairAt(pair, n - 1), 16, pad);
  const end = sections + usize(sectionCount) * SECTION;
  pass(pairAt(pair, -pad), 16, n + 2 * pad, sections, end, f64x2.splat(gain));
  pass(pairAt(pair, n + pad - 1), -16, n + 2 * pad, sections, end, f64x2.splat(gain));
}
