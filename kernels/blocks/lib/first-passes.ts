// From samples to the first spectra, which needs no twiddles. spectral/lib/passes.ts has the layout.
import { add, mul, sub } from "../../lib/lanes";
import { firstFours, POINT, prepared, storePoint } from "../../spectral/lib/passes";

function firstOnes<T>(x: usize, step: usize, groups: usize, mean: v128, taper: usize, out: usize): void {
  for (let i: usize = 0; i < groups * step; i += step, out += POINT) {
    storePoint(out, inline.always(prepared<T>(x + i, mean, taper + i, taper !== 0)), i32x4.splat(0));
  }
}

function firstEights<T>(
  x: usize,
  step: usize,
  groups: usize,
  mean: v128,
  taper: usize,
  tapered: bool,
  out: usize,
): void {
  const zero = i32x4.splat(0);
  const root = v128.splat<T>(Math.SQRT1_2 as T);
  const gap = groups * step;
  const end = x + gap;
  do {
    const x0 = inline.always(prepared<T>(x, mean, taper, tapered));
    const x4 = inline.always(prepared<T>(x + 4 * gap, mean, taper + 4 * gap, tapered));
    const x2 = inline.always(prepared<T>(x + 2 * gap, mean, taper + 2 * gap, tapered));
    const x6 = inline.always(prepared<T>(x + 6 * gap, mean, taper + 6 * gap, tapered));
    v128.store(out + 2 * POINT, sub<T>(add<T>(x0, x4), add<T>(x2, x6)));
    const x1 = inline.always(prepared<T>(x + gap, mean, taper + gap, tapered));
    const x5 = inline.always(prepared<T>(x + 5 * gap, mean, taper + 5 * gap, tapered));
    const x3 = inline.always(prepared<T>(x + 3 * gap, mean, taper + 3 * gap, tapered));
    const x7 = inline.always(prepared<T>(x + 7 * gap, mean, taper + 7 * gap, tapered));
    v128.store(out + 2 * POINT, sub<T>(add<T>(x3, x7), add<T>(x1, x5)), 16);
    const even = add<T>(add<T>(x0, x4), add<T>(x2, x6));
    const odd = add<T>(add<T>(x3, x7), add<T>(x1, x5));
    storePoint(out, add<T>(even, odd), zero);
    storePoint(out + 4 * POINT, sub<T>(even, odd), zero);
    const re = mul<T>(root, sub<T>(sub<T>(x7, x3), sub<T>(x5, x1)));
    const im = mul<T>(root, add<T>(sub<T>(x7, x3), sub<T>(x5, x1)));
    storePoint(out + POINT, add<T>(sub<T>(x0, x4), re), sub<T>(im, sub<T>(x2, x6)));
    storePoint(out + 3 * POINT, sub<T>(sub<T>(x0, x4), re), add<T>(im, sub<T>(x2, x6)));
    x += step;
    taper += step;
    out += 5 * POINT;
  } while (x < end);
}

/** Makes `groups` spectra of length `radix`, which is 1, 4 or 8, from vectors that start `step` bytes apart. */
export function firstPass<T>(
  radix: usize,
  x: usize,
  step: usize,
  groups: usize,
  mean: T,
  taper: usize,
  out: usize,
): void {
  const level = v128.splat<T>(mean);
  if (radix === 1) firstOnes<T>(x, step, groups, level, taper, out);
  else if (radix === 4 && taper) inline.always(firstFours<T>(x, step, groups, level, taper, true, out));
  else if (radix === 4) inline.always(firstFours<T>(x, step, groups, level, 0, false, out));
  else if (taper) inline.always(firstEights<T>(x, step, groups, level, taper, true, out));
  else inline.always(firstEights<T>(x, step, groups, level, 0, false, out));
}
