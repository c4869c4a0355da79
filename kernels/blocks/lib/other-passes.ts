// The passes for lengths that are no power of four. spectral/lib/passes.ts has the layout.
import { add, mul, sub } from "../../lib/lanes";
import { POINT, spectrumBytes, storePoint, turnedImaginary, turnedReal } from "../../spectral/lib/passes";

/** Beyond this prime, Bluestein's method is quicker. */
export const LARGEST_RADIX: usize = 127;
const MIRRORED = memory.data(i32(LARGEST_RADIX * POINT), 16);

// V8 builds a constant vector anew at each use, which is slower than a load.
const HALF = 0;
const SINE_OF_THIRD = 1;
const QUARTER = 2;
/** Half the difference of the cosines of one and two fifths of a turn. */
const COSINE_GAP = 3;
const SINE_OF_FIFTH = 4;
const SINE_OF_TWO_FIFTHS = 5;
const DOUBLES = memory.data<f64>([
  0.5, 0.8660254037844386, 0.25, 0.5590169943749475, 0.9510565162951535, 0.5877852522924731,
]);
const SINGLES = memory.data<f32>([0.5, 0.8660254, 0.25, 0.559017, 0.95105654, 0.58778524]);

function constant<T>(index: usize): v128 {
  return v128.load_splat<T>((sizeof<T>() === 8 ? DOUBLES : SINGLES) + index * sizeof<T>());
}

/** Stores near + far at `up`, and the conjugate of near − far at `down`. */
function storeMirrored<T>(up: usize, down: usize, nearR: v128, nearI: v128, farR: v128, farI: v128): void {
  storePoint(down, sub<T>(nearR, farR), sub<T>(farI, nearI));
  storePoint(up, add<T>(nearR, farR), add<T>(nearI, farI));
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
  const br = inline.always(turnedReal<T>(x + apart, w));
  const bi = inline.always(turnedImaginary<T>(x + apart, w));
  const cr = inline.always(turnedReal<T>(x + 2 * apart, w + POINT));
  const ci = inline.always(turnedImaginary<T>(x + 2 * apart, w + POINT));
  const ar = v128.load(x);
  const ai = v128.load(x, 16);
  storePoint(up, add<T>(ar, add<T>(br, cr)), add<T>(ai, add<T>(bi, ci)));
  const half = constant<T>(HALF);
  const sine = constant<T>(SINE_OF_THIRD);
  const nearR = sub<T>(ar, mul<T>(half, add<T>(br, cr)));
  const nearI = sub<T>(ai, mul<T>(half, add<T>(bi, ci)));
  inline.always(
    storeMirrored<T>(up + gap, down, nearR, nearI, mul<T>(sine, sub<T>(bi, ci)), mul<T>(sine, sub<T>(cr, br))),
  );
}

/** One part, real or `imaginary`, of a butterfly of five: from its first input, and the sums and differences of its pairs. */
function storeFifths<T>(
  a: v128,
  outer: v128,
  inner: v128,
  outerFar: v128,
  innerFar: v128,
  up: usize,
  down: usize,
  gap: usize,
  imaginary: bool,
): void {
  v128.store(up, add<T>(a, add<T>(outer, inner)));
  const middle = sub<T>(a, mul<T>(constant<T>(QUARTER), add<T>(outer, inner)));
  const spread = mul<T>(constant<T>(COSINE_GAP), sub<T>(outer, inner));
  const near = add<T>(middle, spread);
  const nextNear = sub<T>(middle, spread);
  const sine = constant<T>(SINE_OF_FIFTH);
  const nextSine = constant<T>(SINE_OF_TWO_FIFTHS);
  const far = add<T>(mul<T>(sine, outerFar), mul<T>(nextSine, innerFar));
  const nextFar = sub<T>(mul<T>(nextSine, outerFar), mul<T>(sine, innerFar));
  v128.store(down, imaginary ? sub<T>(far, near) : sub<T>(near, far));
  v128.store(up + gap, add<T>(near, far));
  v128.store(down + gap, imaginary ? sub<T>(nextFar, nextNear) : sub<T>(nextNear, nextFar));
  v128.store(up + 2 * gap, add<T>(nextNear, nextFar));
}

function five<T>(x: usize, apart: usize, w: usize, up: usize, down: usize, gap: usize): void {
  const br = inline.always(turnedReal<T>(x + apart, w));
  const bi = inline.always(turnedImaginary<T>(x + apart, w));
  const er = inline.always(turnedReal<T>(x + 4 * apart, w + 3 * POINT));
  const ei = inline.always(turnedImaginary<T>(x + 4 * apart, w + 3 * POINT));
  // What the imaginary part needs waits in memory, which keeps the rest within the registers.
  storePoint(MIRRORED, add<T>(bi, ei), sub<T>(er, br));
  const cr = inline.always(turnedReal<T>(x + 2 * apart, w + POINT));
  const ci = inline.always(turnedImaginary<T>(x + 2 * apart, w + POINT));
  const dr = inline.always(turnedReal<T>(x + 3 * apart, w + 2 * POINT));
  const di = inline.always(turnedImaginary<T>(x + 3 * apart, w + 2 * POINT));
  storePoint(MIRRORED + POINT, add<T>(ci, di), sub<T>(dr, cr));
  // biome-ignore format: the inputs
  inline.always(storeFifths<T>(v128.load(x), add<T>(br, er), add<T>(cr, dr), sub<T>(bi, ei), sub<T>(ci, di), up, down, gap, false));
  // biome-ignore format: the inputs
  inline.always(storeFifths<T>(
    v128.load(x, 16), v128.load(MIRRORED), v128.load(MIRRORED, 32), v128.load(MIRRORED, 16), v128.load(MIRRORED, 48),
    up + 16, down + 16, gap, true,
  ));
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

/** Gives point k at `up` and length − k at `down`, and each again at every `gap` within half the new spectrum. */
export function butterfly<T>(
  radix: usize,
  roots: usize,
  x: usize,
  apart: usize,
  w: usize,
  up: usize,
  down: usize,
  gap: usize,
): void {
  if (radix === 2) inline.always(two<T>(x, apart, w, up, down));
  else if (radix === 3) inline.always(three<T>(x, apart, w, up, down, gap));
  else if (radix === 5) inline.always(five<T>(x, apart, w, up, down, gap));
  else odd<T>(radix, roots, x, apart, w, up, down, gap);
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
      inline.always(butterfly<T>(radix, roots, x, apart, w, up, down, gap));
      x += POINT;
      w += (radix - 1) * POINT;
      up += POINT;
      down -= POINT;
    } while (up <= down);
    out += spectrumBytes(radix * length);
  } while (x < end);
}

// Each has its own function: within one, the optimiser would merge the loops before it saw that the radix is a constant.
function joinThrees<T>(x: usize, length: usize, groups: usize, table: usize, out: usize): void {
  inline.always(joinBy<T>(3, x, length, groups, 0, table, out));
}

function joinFives<T>(x: usize, length: usize, groups: usize, table: usize, out: usize): void {
  inline.always(joinBy<T>(5, x, length, groups, 0, table, out));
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
  if (radix === 3) joinThrees<T>(x, length, groups, table, out);
  else if (radix === 5) joinFives<T>(x, length, groups, table, out);
  else joinBy<T>(radix, x, length, groups, roots, table, out);
}
