import { at, sumLanes } from "../lib/lanes";
import { extremesOf } from "../lib/moments";

/** Writes the least value, the greatest and the mean magnitude of each row. `width` is a multiple of 4. */
export function rowPeaks(x: usize, rows: i32, width: i32, out: usize): void {
  for (; rows > 0; rows--, x = at(x, width), out += 24) {
    let sums = f64x2.splat(0);
    for (let p = x; p < at(x, width); p += 32) {
      sums = f64x2.add(sums, f64x2.add(f64x2.abs(v128.load(p)), f64x2.abs(v128.load(p, 16))));
    }
    v128.store(out, extremesOf(x, width));
    store<f64>(out, sumLanes(sums) / width, 16);
  }
}
