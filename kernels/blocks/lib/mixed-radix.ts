// The real FFT of a length whose prime factors are small. Its plan is the tables of its passes, one after another.
import { roundUp } from "../../lib/lanes";
import { partBytes } from "../../spectral/lib/bins";
import { firstFours, joinFours, joinLanes, POINT, spectrumBytes } from "../../spectral/lib/passes";
import { fillTwiddles } from "../../spectral/lib/twiddles";
import { firstOnes, joinPrimes, LARGEST_RADIX } from "./other-passes";

/** Whether the samples can be dealt to four lanes, with a vector of butterflies to join them. If not, lane 0 does all. */
function isDealt(n: usize): bool {
  return n % 4 === 0 && n >= 24;
}

/** The samples in a lane. */
function lengthOf(n: usize): usize {
  return isDealt(n) ? n >> 2 : n;
}

/** Fours come first, so that they always meet an even length. Past the largest radix, any greater number. */
function radixFor(rest: usize): usize {
  if (rest % 2 === 0) return rest % 4 === 0 ? 4 : 2;
  let radix: usize = 3;
  while (rest % radix !== 0 && radix <= LARGEST_RADIX) radix += 2;
  return radix;
}

export function isSmooth(n: usize): bool {
  for (; n > 1; n /= radixFor(n)) if (radixFor(n) > LARGEST_RADIX) return false;
  return true;
}

function rootBytes<T>(radix: usize): usize {
  return radix > 5 ? roundUp(2 * radix * sizeof<T>()) : 0;
}

function tableBytes<T>(radix: usize, length: usize): usize {
  return rootBytes<T>(radix) + (radix - 1) * spectrumBytes(length);
}

/** Returns the end of the plan, and fills it unless its address is 0. */
export function planPasses<T>(n: usize, plan: usize): usize {
  let table = plan;
  let length: usize = 1;
  while (length < lengthOf(n)) {
    const radix = radixFor(lengthOf(n) / length);
    for (let r: usize = 0; plan && rootBytes<T>(radix) && r < radix; r++) {
      store<T>(table + 2 * r * sizeof<T>(), Math.cos((2 * Math.PI * f64(r)) / f64(radix)) as T);
      store<T>(table + 2 * r * sizeof<T>(), Math.sin((2 * Math.PI * f64(r)) / f64(radix)) as T, sizeof<T>());
    }
    if (plan) fillTwiddles<T>(radix, length, 1, table + rootBytes<T>(radix));
    table += tableBytes<T>(radix, length);
    length *= radix;
  }
  if (!isDealt(n)) return table;
  if (plan) fillTwiddles<T>(4, length, 16 / sizeof<T>(), table);
  return roundUp(table + 3 * (((length >> 1) * sizeof<T>()) / 16 + 1) * POINT);
}

function vectorsOf<T>(n: usize): usize {
  return isDealt(n) ? (n * sizeof<T>()) / 16 : n;
}

/** The passes go back and forth between two such rooms. The first pass needs the most, and a first of radix 2 as much. */
function roomBytes<T>(n: usize): usize {
  return roundUp(vectorsOf<T>(n) * (lengthOf(n) % 4 === 0 ? (3 * POINT) / 4 : POINT));
}

export function passWorkBytes<T>(n: usize): usize {
  return 2 * roomBytes<T>(n);
}

export function storeBin<T>(out: usize, n: usize, k: usize, re: T, im: T, power: bool): void {
  store<T>(out + k * sizeof<T>(), power ? ((re * re + im * im) as T) : re);
  if (!power) store<T>(out + k * sizeof<T>() + partBytes<T>(n), im);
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
  const step: usize = isDealt(n) ? 16 : sizeof<T>();
  const level = v128.splat<T>(mean);
  let spare = work + roomBytes<T>(n);
  let groups = vectorsOf<T>(n);
  let rest = lengthOf(n);
  let length: usize = 1;
  while (rest > 1 || length === 1) {
    const radix = radixFor(rest);
    if (length === 1 && radix !== 4) firstOnes<T>(x, step, groups, level, taper, work);
    if (rest === 1) break;
    groups = radix === 4 ? groups >> 2 : groups / radix;
    rest = radix === 4 ? rest >> 2 : rest / radix;
    if (radix !== 4) joinPrimes<T>(radix, work, length, groups, plan, plan + rootBytes<T>(radix), spare);
    else if (length > 1) joinFours<T>(work, length, groups, plan, spare);
    else if (taper) inline.always(firstFours<T>(x, step, groups, level, taper, true, spare));
    else inline.always(firstFours<T>(x, step, groups, level, 0, false, spare));
    const filled = spare;
    spare = work;
    work = filled;
    plan += tableBytes<T>(radix, length);
    length *= radix;
  }
  if (isDealt(n)) joinLanes<T>(work, length, plan, out, powers ? 0 : partBytes<T>(n));
  else {
    for (let k: usize = 0; k <= n >> 1; k++, work += POINT)
      storeBin<T>(out, n, k, load<T>(work), load<T>(work, 16), powers);
  }
}
