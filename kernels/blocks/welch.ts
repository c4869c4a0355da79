import { add, at } from "../lib/lanes";
import { partBytes } from "../spectral/lib/bins";
import { meanOf } from "../spectral/lib/passes";
import { HEADER, transform } from "./lib/any-length";
import { USUAL_LENGTH, usualPowers } from "./lib/mixed-radix";

const HALF = USUAL_LENGTH / 2;

function sumPowers<T>(
  x: usize,
  hop: i32,
  count: i32,
  n: i32,
  taper: usize,
  centred: bool,
  plan: usize,
  bins: usize,
  sums: usize,
): void {
  const part = partBytes<T>(n);
  const powers = bins + 4 * part;
  memory.fill(powers, 0, part);
  // Neighbours then share a half, whose mean is taken once.
  const isUsual = centred && usize(n) === USUAL_LENGTH && usize(hop) === HALF;
  let late = isUsual ? meanOf<T>(x, HALF) : (0 as T);
  for (; count > 0; count -= 4) {
    for (let row = 0; row < 4; row++, x += usize(hop) * sizeof<T>()) {
      const out = bins + usize(row) * part;
      if (row >= count) memory.fill(out, 0, part);
      else if (isUsual) {
        const early = late;
        late = inline.always(meanOf<T>(x + HALF * sizeof<T>(), HALF));
        usualPowers<T>(x, ((early + late) / 2) as T, taper, plan + HEADER, out);
      } else transform<T>(x, n, taper, centred, true, plan, out);
    }
    for (let p = bins; p < bins + part; p += 16) {
      const four = add<T>(
        add<T>(v128.load(p), v128.load(p + part)),
        add<T>(v128.load(p + 2 * part), v128.load(p + 3 * part)),
      );
      v128.store(p + 4 * part, add<T>(v128.load(p + 4 * part), four));
    }
  }
  for (let k = 0; k <= n >> 1; k++)
    store<f64>(at(sums, k), load<f64>(at(sums, k)) + f64(load<T>(powers + k * sizeof<T>())));
}

/** Adds |X[k]|² of `count` tapered segments to the f64 `sums`. `bins` is room for three rows of bins. */
export function addWelchPowers(
  x: usize,
  hop: i32,
  count: i32,
  n: i32,
  single: bool,
  taper: usize,
  centred: bool,
  plan: usize,
  bins: usize,
  sums: usize,
): void {
  if (single) sumPowers<f32>(x, hop, count, n, taper, centred, plan, bins, sums);
  else sumPowers<f64>(x, hop, count, n, taper, centred, plan, bins, sums);
}
