import { add, at, sumAcross } from "../lib/lanes";
import { POINT } from "../spectral/lib/butterflies";
import { powerAt, transformLanes } from "../spectral/lib/real-fft";

function sumPowers<T>(
  x: usize,
  n: i32,
  hop: i32,
  count: i32,
  taper: usize,
  centred: bool,
  plan: usize,
  work: usize,
  lanes: usize,
  sums: usize,
): void {
  const bins = usize(n / 2 + 1);
  const step = usize(hop) * sizeof<T>();
  const last = x + usize(count - 1) * step;
  const laneOfByte = sizeof<T>() === 4 ? i32x4(0, 1, 2, 3) : i32x4(0, 0, 1, 1);
  memory.fill(lanes, 0, bins * 16);
  for (let segment = 0; segment < count; segment += 16 / sizeof<T>()) {
    transformLanes<T>(x + usize(segment) * step, step, last, n, taper, centred, plan, work);
    const real = i32x4.lt_s(laneOfByte, i32x4.splat(count - segment));
    for (let sum = lanes, point = work; sum < lanes + bins * 16; sum += 16, point += POINT) {
      v128.store(sum, add<T>(v128.load(sum), v128.and(real, inline.always(powerAt<T>(point)))));
    }
  }
  for (let k = 0; k < i32(bins); k++) {
    store<f64>(at(sums, k), load<f64>(at(sums, k)) + f64(sumAcross<T>(v128.load(lanes + usize(k) * 16))));
  }
}

/** Adds |X[k]|² of `count` tapered segments to the f64 `sums`. `lanes` is room for a vector a bin. */
export function addPowers(
  x: usize,
  n: i32,
  hop: i32,
  count: i32,
  single: bool,
  taper: usize,
  centred: bool,
  plan: usize,
  work: usize,
  lanes: usize,
  sums: usize,
): void {
  if (single) sumPowers<f32>(x, n, hop, count, taper, centred, plan, work, lanes, sums);
  else sumPowers<f64>(x, n, hop, count, taper, centred, plan, work, lanes, sums);
}
