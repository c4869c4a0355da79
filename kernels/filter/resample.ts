// A polyphase windowed-sinc filter. The bank holds `phases` + 1 rows of `taps` weights, `taps` a multiple of 8 and
// `phases` a power of two.
// Row p serves an output that lies p / phases of a sample after input i, and starts at input i − taps/2 + 1.
import { at, sumLanes } from "../lib/lanes";

/** The modified Bessel function I₀, from its series. */
function bessel(x: f64): f64 {
  let sum = 1.0;
  for (let k = 1.0, term = 1.0; term > 1e-12 * sum; k += 1) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/** `cutoff` is in cycles an input sample. Every row sums to 1, so that a large offset leaves no ripple. */
export function buildResamplingBank(taps: i32, phases: i32, cutoff: f64, kaiserBeta: f64, bank: usize): void {
  for (let phase = 0; phase <= phases; phase++) {
    const row = at(bank, phase * taps);
    let sum = 0.0;
    for (let j = 0; j < taps; j++) {
      const distance = f64(j - taps / 2 + 1) - f64(phase) / phases;
      const edge = (2 * distance) / taps;
      const angle = 2 * Math.PI * cutoff * distance;
      const weight = (angle === 0 ? 1 : Math.sin(angle) / angle) * bessel(kaiserBeta * sqrt(1 - edge * edge));
      store<f64>(at(row, j), weight);
      sum += weight;
    }
    for (let j = 0; j < taps; j++) store<f64>(at(row, j), load<f64>(at(row, j)) / sum);
  }
}

/** Adds four products to `sums`. Every output is summed in this order, alone or in company, so its bits are the same. */
function addFour(sums: v128, x: usize, first: v128, second: v128): v128 {
  return f64x2.add(sums, f64x2.add(f64x2.mul(v128.load(x), first), f64x2.mul(v128.load(x, 16), second)));
}

/** Two neighbouring rows on the same inputs, and the point `between` their results. */
function interpolate(x: usize, row: usize, taps: i32, between: f64): f64 {
  const next = at(row, taps);
  let a = f64x2.splat(0);
  let b = a;
  for (let j: usize = 0; j < usize(taps) << 3; j += 32) {
    a = inline.always(addFour(a, x + j, v128.load(row + j), v128.load(row + j, 16)));
    b = inline.always(addFour(b, x + j, v128.load(next + j), v128.load(next + j, 16)));
  }
  return sumLanes(a) + between * (sumLanes(b) - sumLanes(a));
}

/**
 * One row on four stretches of input, `inStep` bytes apart, which share its loads:
 *
 *   a0 a1 | b0 b1   →   a0 b0  +  a1 b1
 */
function filterFour(x: usize, inStep: usize, row: usize, taps: i32, out: usize, outStep: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  const end = at(row, taps);
  do {
    const first = v128.load(row);
    const second = v128.load(row, 16);
    a = inline.always(addFour(a, x, first, second));
    b = inline.always(addFour(b, x + inStep, first, second));
    c = inline.always(addFour(c, x + 2 * inStep, first, second));
    d = inline.always(addFour(d, x + 3 * inStep, first, second));
    x += 32;
    row += 32;
  } while (row < end);
  const ab = f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(a, b, 1, 3));
  const cd = f64x2.add(f64x2.shuffle(c, d, 0, 2), f64x2.shuffle(c, d, 1, 3));
  v128.store64_lane(out, ab, 0);
  v128.store64_lane(out + outStep, ab, 1);
  v128.store64_lane(out + 2 * outStep, cd, 0);
  v128.store64_lane(out + 3 * outStep, cd, 1);
}

/**
 * Writes outputs `firstOutput` onwards; `x` is the address of input `firstInput`. Output n lies at input n · ratio,
 * worked out afresh so that nothing drifts.
 */
export function resampleSpan(
  x: usize,
  firstInput: f64,
  firstOutput: f64,
  count: i32,
  ratio: f64,
  bank: usize,
  taps: i32,
  phases: i32,
  out: usize,
): void {
  const start = at(x, 1 - taps / 2);
  // Where `phases` outputs span a whole number of inputs, every output has a row of its own, and the rows repeat.
  const period = ratio * phases;
  const grouped = period === floor(period) ? count - (count % (4 * phases)) : 0;
  let i = 0;
  while (i < grouped) {
    let tick = i64(firstOutput + i) * i64(period) - i64(firstInput) * phases;
    for (const end = i + phases; i < end; i++, tick += i64(period)) {
      const inputs = at(start, i32(tick >> ctz(phases)));
      const row = at(bank, (i32(tick) & (phases - 1)) * taps);
      inline.always(filterFour(inputs, usize(period) << 3, row, taps, at(out, i), usize(phases) << 3));
    }
    i += 3 * phases;
  }
  for (let n = firstOutput + i; i < count; i++, n += 1) {
    const position = n * ratio;
    const whole = floor(position);
    const phase = (position - whole) * phases;
    const inputs = at(start, i32(whole - firstInput));
    const row = at(bank, i32(phase) * taps);
    store<f64>(at(out, i), inline.always(interpolate(inputs, row, taps, phase - floor(phase))));
  }
}
