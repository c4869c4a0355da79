// A polyphase windowed-sinc filter. The bank holds `phases` + 1 rows of `taps` weights, `taps` a multiple of 8.
// Row p serves an output that lies p / phases of a sample after input i, and starts at input i − taps/2 + 1.
import { at, sumLanes } from "./lib/lanes";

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

function dot(x: usize, weights: usize, taps: i32): f64 {
  const end = at(x, taps);
  let a = f64x2.splat(0);
  let b = a;
  do {
    a = f64x2.add(
      a,
      f64x2.add(f64x2.mul(v128.load(x), v128.load(weights)), f64x2.mul(v128.load(x, 16), v128.load(weights, 16))),
    );
    b = f64x2.add(
      b,
      f64x2.add(
        f64x2.mul(v128.load(x, 32), v128.load(weights, 32)),
        f64x2.mul(v128.load(x, 48), v128.load(weights, 48)),
      ),
    );
    x += 64;
    weights += 64;
  } while (x < end);
  return sumLanes(f64x2.add(a, b));
}

/**
 * Writes outputs `firstOutput` onwards; `x` is the address of input `firstInput`. Output n lies at input n · ratio,
 * worked out afresh each time so that nothing drifts.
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
  let n = firstOutput;
  for (let i = 0; i < count; i++, n += 1) {
    const position = n * ratio;
    const whole = floor(position);
    const phase = (position - whole) * phases;
    const between = phase - floor(phase);
    const inputs = at(start, i32(whole - firstInput));
    const row = at(bank, i32(phase) * taps);
    let value = inline.always(dot(inputs, row, taps));
    if (between !== 0) value += between * (dot(inputs, at(row, taps), taps) - value);
    store<f64>(at(out, i), value);
  }
}
