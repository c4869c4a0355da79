// A polyphase windowed-sinc filter. Output n lies at input n · ratio. If that is a little after input i, its row of
// `taps` weights, a multiple of 8, starts at input i − taps/2 + 1.
import { at, sumLanes } from "../lib/lanes";

/** The most inputs, or outputs, after which rows may repeat and all be kept. */
const LONGEST_PERIOD = 1024;
/** Where they do not repeat, the rows kept for each sample at the lower rate, to interpolate between. */
const FINEST_PHASES = 512;

/** After how many outputs, a multiple of four, the rows repeat; or 0. */
function periodOf(ratio: f64): i32 {
  for (let outputs = 4; outputs === 4 || outputs * max(1, ratio) <= LONGEST_PERIOD; outputs += 4) {
    if (abs(outputs * ratio - nearest(outputs * ratio)) < 1e-15 * outputs * ratio) return outputs;
  }
  return 0;
}

function phasesOf(ratio: f64): i32 {
  return i32(ceil(FINEST_PHASES / max(1, ratio)));
}

/** The inputs that four neighbouring outputs read. */
function reachOf(ratio: f64, taps: i32): i32 {
  return taps + i32(ceil(3 * ratio));
}

/** The modified Bessel function I₀, from its series. */
function bessel(x: f64): f64 {
  let sum = 1.0;
  for (let k = 1.0, term = 1.0; term > 1e-12 * sum; k += 1) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}

/** The number of values in a bank. */
export function resamplingBankLength(ratio: f64, taps: i32): i32 {
  const period = periodOf(ratio);
  return period ? period * reachOf(ratio, taps) : (phasesOf(ratio) + 1) * taps;
}

/**
 * Rows that repeat are stored four side by side, each shifted to its own inputs. Others lie one after another.
 * `cutoff` is in cycles an input sample. Every row sums to 1, so that a large offset leaves no ripple.
 *
 *   a0 0  0  0 | a1 b0 0  0 | a2 b1 c0 0 | a3 b2 c1 d0 | ...
 */
export function buildResamplingBank(ratio: f64, taps: i32, cutoff: f64, kaiserBeta: f64, bank: usize): void {
  const period = periodOf(ratio);
  const inputs = i32(nearest(period * ratio));
  const phases = period ? period : phasesOf(ratio);
  const stride = period ? 4 : 1;
  memory.fill(bank, 0, resamplingBankLength(ratio, taps) << 3);
  for (let n = 0; n < phases + i32(!period); n++) {
    const first = n & ~3;
    const shift = (n * inputs) / phases - (first * inputs) / phases;
    const row = at(bank, period ? first * reachOf(ratio, taps) + 4 * shift + (n & 3) : n * taps);
    const phase = f64(period ? (n * inputs) % period : n) / phases;
    let sum = 0.0;
    for (let j = 0; j < taps; j++) {
      const distance = f64(j - taps / 2 + 1) - phase;
      const edge = (2 * distance) / taps;
      const angle = 2 * Math.PI * cutoff * distance;
      const weight = (angle === 0 ? 1 : Math.sin(angle) / angle) * bessel(kaiserBeta * sqrt(1 - edge * edge));
      store<f64>(at(row, stride * j), weight);
      sum += weight;
    }
    for (let p = row; p < at(row, stride * taps); p = at(p, stride)) store<f64>(p, load<f64>(p) / sum);
  }
}

function addProduct(sums: v128, x: v128, weights: v128): v128 {
  return f64x2.add(sums, f64x2.mul(x, weights));
}

/** Two neighbouring rows on the same inputs, and the point `between` their results. */
function interpolate(x: usize, row: usize, taps: i32, between: f64): f64 {
  let a = f64x2.splat(0);
  let b = a;
  for (let next = at(row, taps), end = next; row < end; x += 32, row += 32, next += 32) {
    const early = v128.load(x);
    const late = v128.load(x, 16);
    a = f64x2.add(a, addProduct(f64x2.mul(early, v128.load(row)), late, v128.load(row, 16)));
    b = f64x2.add(b, addProduct(f64x2.mul(early, v128.load(next)), late, v128.load(next, 16)));
  }
  return sumLanes(a) + between * (sumLanes(b) - sumLanes(a));
}

function storeFour(out: usize, early: v128, late: v128): void {
  v128.store(out, early);
  v128.store(out, late, 16);
}

/**
 * Four neighbouring outputs in each of four periods, which share the loads of the weights. Periods beyond the outputs
 * that are `left` repeat the first, so that an output's bits do not depend on its company.
 */
function filterTile(x: usize, inputs: i32, rows: usize, reach: i32, left: i32, out: usize, period: i32): void {
  const second = i32(left > period);
  const third = left > 2 * period ? 2 : 0;
  const fourth = left > 3 * period ? 3 : 0;
  let a0 = f64x2.splat(0);
  let a1 = a0;
  let b0 = a0;
  let b1 = a0;
  let c0 = a0;
  let c1 = a0;
  let d0 = a0;
  let d1 = a0;
  const end = at(x, reach);
  do {
    const early = v128.load(rows);
    const late = v128.load(rows, 16);
    const a = v128.load64_splat(x);
    const b = v128.load64_splat(at(x, second * inputs));
    const c = v128.load64_splat(at(x, third * inputs));
    const d = v128.load64_splat(at(x, fourth * inputs));
    a0 = addProduct(a0, a, early);
    a1 = addProduct(a1, a, late);
    b0 = addProduct(b0, b, early);
    b1 = addProduct(b1, b, late);
    c0 = addProduct(c0, c, early);
    c1 = addProduct(c1, c, late);
    d0 = addProduct(d0, d, early);
    d1 = addProduct(d1, d, late);
    rows += 32;
    x += 8;
  } while (x < end);
  storeFour(out, a0, a1);
  storeFour(at(out, second * period), b0, b1);
  storeFour(at(out, third * period), c0, c1);
  storeFour(at(out, fourth * period), d0, d1);
}

/**
 * Writes `count` outputs from `firstOutput` on, both multiples of four. `x` is the address of input `firstInput`, and
 * reaches one input beyond the last row. Each place is worked out afresh, so that nothing drifts.
 */
export function resampleSpan(
  x: usize,
  firstInput: f64,
  firstOutput: f64,
  count: i32,
  ratio: f64,
  bank: usize,
  taps: i32,
  out: usize,
): void {
  const start = at(x, 1 - taps / 2);
  const period = periodOf(ratio);
  if (period) {
    const inputs = i32(nearest(period * ratio));
    const reach = reachOf(ratio, taps);
    const past = i64(firstOutput) / period;
    const first = i32(i64(firstOutput) - past * period);
    const origin = at(start, i32(past * inputs - i64(firstInput)));
    for (let i = 0; i < count; i += 3 * period) {
      const from = at(origin, (i / period) * inputs);
      for (let n = first; n < first + period && i < count; n += 4, i += 4) {
        const rows = at(bank, (n < period ? n : n - period) * reach);
        filterTile(at(from, (n * inputs) / period), inputs, rows, reach, count - i, at(out, i), period);
      }
    }
    return;
  }
  const phases = f64(phasesOf(ratio));
  for (let i = 0, n = firstOutput; i < count; i++, n += 1) {
    const position = n * ratio;
    const whole = floor(position);
    const phase = (position - whole) * phases;
    const row = at(bank, i32(phase) * taps);
    store<f64>(at(out, i), interpolate(at(start, i32(whole - firstInput)), row, taps, phase - floor(phase)));
  }
}
