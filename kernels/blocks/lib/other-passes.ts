// The passes for lengths that are no power of four. spectral/lib/passes.ts has the layout.
import { add, mul, sub } from "../../lib/lanes";
import { POINT, prepared, spectrumBytes, storePoint, turnedImaginary, turnedReal } from "../../spectral/lib/passes";

/** Beyond this prime, Bluestein's method is quicker. */
export const LARGEST_RADIX: usize = 127;
const MIRRORED = memory.data(i32(LARGEST_RADIX * POINT), 16);

/** From samples to spectra of length 1. */
export function firstOnes<T>(x: usize, step: usize, groups: usize, mean: v128, taper: usize, out: usize): void {
  for (let i: usize = 0; i < groups * step; i += step, out += POINT) {
    storePoint(out, inline.always(prepared<T>(x + i, mean, taper + i, taper !== 0)), i32x4.splat(0));
  }
}

/** Stores near + far at `up`, and the conjugate of near − far at `down`. */
function storeMirrored<T>(up: usize, down: usize, nearR: v128, nearI: v128, farR: v128, farI: v128): void {
  storePoint(down, sub<T>(nearR, farR), sub<T>(farI, nearI));
  storePoint(up, add<T>(nearR, farR), add<T>(nearI, farI));
}

function scaled<T>(factor: f64, v: v128): v128 {
  return mul<T>(v128.splat<T>(factor as T), v);
}

function two<T>(x: usize, apart: usize, w: usize, up: usize, down: usize): void {
  const re = inline.always(turnedReal<T>(x + apart, w));
  const im = inline.always(turnedImaginary<T>(x + apart, w));
  inline.always(storeMirrored<T>(up, down, v128.load(x), v128.load(x, 16), re, im));
}

/** Turns two inputs that mirror each other, and leaves their sum at `pair`, then −i times their difference. */
function turnPair<T>(early: usize, earlyTurn: usize, late: usize, lateTurn: usize, pair: usize): void {
  const ar = inline.always(turnedReal<T>(early, earlyTurn));
  const ai = inline.always(turnedImaginary<T>(early, earlyTurn));
  const br = inline.always(turnedReal<T>(late, lateTurn));
  const bi = inline.always(turnedImaginary<T>(late, lateTurn));
  storePoint(pair, add<T>(ar, br), add<T>(ai, bi));
  storePoint(pair + POINT, sub<T>(ai, bi), sub<T>(br, ar));
}

function three<T>(x: usize, apart: usize, w: usize, up: usize, down: usize, gap: usize): void {
  const sine = 0.8660254037844386;
  inline.always(turnPair<T>(x + apart, w, x + 2 * apart, w + POINT, MIRRORED));
  const ar = v128.load(x);
  const ai = v128.load(x, 16);
  const sumR = v128.load(MIRRORED);
  const sumI = v128.load(MIRRORED, 16);
  storePoint(up, add<T>(ar, sumR), add<T>(ai, sumI));
  const nearR = sub<T>(ar, scaled<T>(0.5, sumR));
  const nearI = sub<T>(ai, scaled<T>(0.5, sumI));
  const farR = scaled<T>(sine, v128.load(MIRRORED, 32));
  const farI = scaled<T>(sine, v128.load(MIRRORED, 48));
  inline.always(storeMirrored<T>(up + gap, down, nearR, nearI, farR, farI));
}

/** One part of the two pairs of a butterfly of five, weighed. */
function blend<T>(part: usize, first: f64, second: f64): v128 {
  return add<T>(scaled<T>(first, v128.load(MIRRORED + part)), scaled<T>(second, v128.load(MIRRORED + part, 64)));
}

function storeFifths<T>(x: usize, up: usize, down: usize, cos1: f64, cos2: f64, sin1: f64, sin2: f64): void {
  const nearR = add<T>(v128.load(x), inline.always(blend<T>(0, cos1, cos2)));
  const nearI = add<T>(v128.load(x, 16), inline.always(blend<T>(16, cos1, cos2)));
  const farR = inline.always(blend<T>(32, sin1, sin2));
  const farI = inline.always(blend<T>(48, sin1, sin2));
  inline.always(storeMirrored<T>(up, down, nearR, nearI, farR, farI));
}

function five<T>(x: usize, apart: usize, w: usize, up: usize, down: usize, gap: usize): void {
  const cos1 = 0.30901699437494745;
  const cos2 = -0.8090169943749475;
  const sin1 = 0.9510565162951535;
  const sin2 = 0.5877852522924731;
  inline.always(turnPair<T>(x + apart, w, x + 4 * apart, w + 3 * POINT, MIRRORED));
  inline.always(turnPair<T>(x + 2 * apart, w + POINT, x + 3 * apart, w + 2 * POINT, MIRRORED + 64));
  const sumR = add<T>(v128.load(MIRRORED), v128.load(MIRRORED, 64));
  const sumI = add<T>(v128.load(MIRRORED, 16), v128.load(MIRRORED, 80));
  storePoint(up, add<T>(v128.load(x), sumR), add<T>(v128.load(x, 16), sumI));
  inline.always(storeFifths<T>(x, up + gap, down, cos1, cos2, sin1, sin2));
  inline.always(storeFifths<T>(x, up + 2 * gap, down + gap, cos2, cos1, sin2, -sin1));
}

/** `roots` holds the cosine and the sine of each `radix`th of a turn. */
function odd<T>(
  radix: usize,
  roots: usize,
  x: usize,
  apart: usize,
  w: usize,
  up: usize,
  down: usize,
  gap: usize,
): void {
  const complex: usize = 2 * sizeof<T>();
  let end = MIRRORED;
  let sumR = v128.load(x);
  let sumI = v128.load(x, 16);
  for (let r: usize = 1; r <= radix >> 1; r++, end += 2 * POINT) {
    const late = radix - r;
    inline.always(turnPair<T>(x + r * apart, w + (r - 1) * POINT, x + late * apart, w + (late - 1) * POINT, end));
    sumR = add<T>(sumR, v128.load(end));
    sumI = add<T>(sumI, v128.load(end, 16));
  }
  storePoint(up, sumR, sumI);
  for (let q: usize = 1; q <= radix >> 1; q++) {
    let nearR = v128.load(x);
    let nearI = v128.load(x, 16);
    let farR = i32x4.splat(0);
    let farI = farR;
    for (let pair = MIRRORED, turn = q; pair < end; pair += 2 * POINT, turn = min(turn + q, turn + q - radix)) {
      const cos = v128.load_splat<T>(roots + turn * complex);
      const sin = v128.load_splat<T>(roots + turn * complex, sizeof<T>());
      nearR = add<T>(nearR, mul<T>(cos, v128.load(pair)));
      nearI = add<T>(nearI, mul<T>(cos, v128.load(pair, 16)));
      farR = add<T>(farR, mul<T>(sin, v128.load(pair, 32)));
      farI = add<T>(farI, mul<T>(sin, v128.load(pair, 48)));
    }
    inline.always(storeMirrored<T>(up + q * gap, down + (q - 1) * gap, nearR, nearI, farR, farI));
  }
}

function joinBy<T>(radix: usize, x: usize, length: usize, groups: usize, roots: usize, table: usize, out: usize): void {
  const apart = groups * spectrumBytes(length);
  const gap = length * POINT;
  const end = x + apart;
  do {
    let w = table;
    let up = out;
    let down = out + gap;
    do {
      if (radix === 2) inline.always(two<T>(x, apart, w, up, down));
      else if (radix === 3) inline.always(three<T>(x, apart, w, up, down, gap));
      else if (radix === 5) inline.always(five<T>(x, apart, w, up, down, gap));
      else odd<T>(radix, roots, x, apart, w, up, down, gap);
      x += POINT;
      w += (radix - 1) * POINT;
      up += POINT;
      down -= POINT;
    } while (up <= down);
    out += spectrumBytes(radix * length);
  } while (x < end);
}

/** Makes `groups` spectra, each from a prime number of `length`. */
export function joinPrimes<T>(
  radix: usize,
  x: usize,
  length: usize,
  groups: usize,
  roots: usize,
  table: usize,
  out: usize,
): void {
  // A loop for each, in which the radix is a constant.
  if (radix === 2) inline.always(joinBy<T>(2, x, length, groups, roots, table, out));
  else if (radix === 3) inline.always(joinBy<T>(3, x, length, groups, roots, table, out));
  else if (radix === 5) inline.always(joinBy<T>(5, x, length, groups, roots, table, out));
  else inline.always(joinBy<T>(max(7, radix), x, length, groups, roots, table, out));
}
