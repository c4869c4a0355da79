// The real FFT of a length whose prime factors are small. Its plan has a head and tables for each pass:
//
//   first   | radix, lanes, groups, bytes of a room |
//   others  | radix, length, groups, bytes to the next head | roots | twiddles |
//   last    | 0 | roots | twiddles that join the lanes |
import { roundUp } from "../../lib/lanes";
import { partBytes } from "../../spectral/lib/bins";
import { firstFours, joinFours, joinLanes, joinLanesAs, POINT, POWERS, spectrumBytes } from "../../spectral/lib/passes";
import { fillTwiddles } from "../../spectral/lib/twiddles";
import { firstPass } from "./first-passes";
import { joinPrimes, LARGEST_RADIX } from "./other-passes";
import { joinPrimeLanes } from "./prime-lanes";

const LANES = 4;
const LENGTH = 4;
const GROUPS = 8;
const BYTES = 12;
const HEAD: usize = 64;

/** Whether the samples can be dealt to four lanes, with a vector of butterflies to join them. */
function isDealt(n: usize): bool {
  return n % 4 === 0 && n >= 24;
}

/** Other lengths are dealt to as many lanes as their largest prime factor, which go through the passes a vector at a time. */
function lanesOf(n: usize): usize {
  if (isDealt(n)) return 4;
  while (n > radixFor(n)) n /= radixFor(n);
  return n === 4 ? 2 : n;
}

/** The samples in a lane. */
function lengthOf(n: usize): usize {
  return n / lanesOf(n);
}

/** Fours come first, so that they always meet an even length. Past the largest radix, any greater number. */
function radixFor(rest: usize): usize {
  if (rest % 2 === 0) return rest % 4 === 0 ? 4 : 2;
  let radix: usize = 3;
  while (rest % radix !== 0 && radix <= LARGEST_RADIX) radix += 2;
  return radix;
}

export function isSmooth(n: usize): bool {
  // With few butterflies of a large radix, most of their lanes would idle.
  const largest = min(LARGEST_RADIX, max<usize>(31, n >> 2));
  for (; n > 1; n /= radixFor(n)) if (radixFor(n) > largest) return false;
  return true;
}

/** An eight takes up the two that fours would leave over. */
function firstRadix(length: usize): usize {
  if (length % 4 !== 0) return 1;
  return ctz(length) & 1 ? 8 : 4;
}

function rootBytes<T>(radix: usize): usize {
  return radix > 5 ? roundUp(2 * radix * sizeof<T>()) : 0;
}

function vectorsOf<T>(n: usize): usize {
  return isDealt(n) ? (n * sizeof<T>()) / 16 : lengthOf(n);
}

/** The passes go back and forth between two such rooms. The first pass needs the most. */
function roomBytes<T>(n: usize): usize {
  const radix = firstRadix(lengthOf(n));
  return roundUp((vectorsOf<T>(n) / radix) * spectrumBytes(radix));
}

export function passWorkBytes<T>(n: usize): usize {
  return 2 * roomBytes<T>(n) * (isDealt(n) ? 1 : (lanesOf(n) * sizeof<T>() + 15) / 16);
}

function fillRoots<T>(radix: usize, roots: usize): void {
  for (let r: usize = 0; r < radix; r++, roots += 2 * sizeof<T>()) {
    store<T>(roots, Math.cos((2 * Math.PI * f64(r)) / f64(radix)) as T);
    store<T>(roots, Math.sin((2 * Math.PI * f64(r)) / f64(radix)) as T, sizeof<T>());
  }
}

/** Returns the end of the plan, and fills it unless its address is 0. */
export function planPasses<T>(n: usize, plan: usize): usize {
  let length = firstRadix(lengthOf(n));
  let pass = plan + HEAD;
  if (plan) v128.store(plan, i32x4(i32(length), i32(lanesOf(n)), i32(vectorsOf<T>(n) / length), i32(roomBytes<T>(n))));
  while (length < lengthOf(n)) {
    const radix = radixFor(lengthOf(n) / length);
    const bytes = HEAD + rootBytes<T>(radix) + (radix - 1) * spectrumBytes(length);
    if (plan) {
      v128.store(pass, i32x4(i32(radix), i32(length), i32(vectorsOf<T>(n) / length / radix), i32(bytes)));
      if (rootBytes<T>(radix)) fillRoots<T>(radix, pass + HEAD);
      fillTwiddles<T>(radix, length, 1, pass + HEAD + rootBytes<T>(radix));
    }
    pass += bytes;
    length *= radix;
  }
  const lanes = lanesOf(n);
  const butterflies = (length >> 1) + 1;
  const together = min(butterflies, 16 / sizeof<T>());
  const table = pass + HEAD + rootBytes<T>(lanes);
  if (plan) {
    store<usize>(pass, 0);
    if (rootBytes<T>(lanes)) fillRoots<T>(lanes, pass + HEAD);
    fillTwiddles<T>(lanes, length, together, table);
  }
  return roundUp(table + (lanes - 1) * ((butterflies + together - 1) / together) * POINT);
}

/** The head of the last pass, and the room in which the passes before it have left their spectra. */
let lastPass: usize = 0;
let spectra: usize = 0;

function transformLanes<T>(x: usize, step: usize, mean: T, taper: usize, plan: usize, work: usize): void {
  let spare = work + load<usize>(plan, BYTES);
  inline.always(firstPass<T>(load<usize>(plan), x, step, load<usize>(plan, GROUPS), mean, taper, work));
  let pass = plan + HEAD;
  for (; load<usize>(pass); pass += load<usize>(pass, BYTES)) {
    const radix = load<usize>(pass);
    const length = load<usize>(pass, LENGTH);
    const groups = load<usize>(pass, GROUPS);
    if (radix === 4) joinFours<T>(work, length, groups, pass + HEAD, spare);
    else joinPrimes<T>(radix, work, length, groups, pass + HEAD, pass + HEAD + rootBytes<T>(radix), spare);
    const filled = spare;
    spare = work;
    work = filled;
  }
  lastPass = pass;
  spectra = work;
}

/** With a `taper` (else 0), the samples lose `mean` and are multiplied by it. `out` may be `x`, and gets bins or `powers`. */
export function runPasses<T>(
  x: usize,
  n: usize,
  mean: T,
  taper: usize,
  plan: usize,
  work: usize,
  out: usize,
  powers: bool = false,
): void {
  if (isDealt(n)) {
    inline.always(transformLanes<T>(x, 16, mean, taper, plan, work));
    joinLanes<T>(spectra, n >> 2, lastPass + HEAD, out, powers ? 0 : partBytes<T>(n));
    return;
  }
  const lanes = load<usize>(plan, LANES);
  const step = lanes * sizeof<T>();
  const apart = load<usize>(plan, BYTES) << 1;
  for (let i = isize(step - 1) & ~15; i >= 0; i -= 16) {
    transformLanes<T>(x + i, step, mean, taper ? taper + i : 0, plan, work + (i >> 4) * apart);
  }
  const roots = lastPass + HEAD;
  joinPrimeLanes<T>(lanes, spectra, apart, n, roots, roots + rootBytes<T>(lanes), out, powers);
}

/** The usual segment: 2 s at 128 Hz, and SciPy's default. */
export const USUAL_LENGTH: usize = 256;
const USUAL_WORK = memory.data(96 * 32, 64);
const USUAL_SPARE = memory.data(72 * 32, 64);

/** The powers of such a segment, less a `level` and tapered. Knowing every distance spares a fifth of the instructions. */
export function usualPowers<T>(x: usize, level: T, taper: usize, plan: usize, out: usize): void {
  const mean = v128.splat<T>(level);
  const second = plan + HEAD;
  const third = second + load<usize>(second, BYTES);
  const last = third + load<usize>(third, BYTES);
  inline.always(firstFours<T>(x, 16, 4 * sizeof<T>(), mean, taper, true, USUAL_WORK));
  inline.always(joinFours<T>(USUAL_WORK, 4, sizeof<T>(), second + HEAD, USUAL_SPARE));
  inline.always(joinFours<T>(USUAL_SPARE, 16, sizeof<T>() / 4, third + HEAD, USUAL_WORK));
  inline.always(joinLanesAs<T>(POWERS, USUAL_WORK, 64, last + HEAD, out, 0));
}
