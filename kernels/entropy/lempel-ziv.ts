// The 1976 parse of a signal as a sequence of bits. A phrase ends with the first bit that no earlier start shares.
import { at } from "../lib/lanes";
import { parseByAutomaton } from "./lib/automaton";
import { lowerMedian } from "./lib/median";

/** Trying every start takes time with the square of the length. Beyond this, the automaton is quicker. */
const LONGEST_TRIED = 8192;
/** Starts that are tried at once. */
const STARTS = 512;

/** Writes the bits of sign · x[i] > sign · `threshold`, and any up to a whole byte. Returns whether one of the `n` is set. */
function packBits(x: usize, n: i32, threshold: f64, sign: f64, bits: usize): bool {
  const factor = f64x2.splat(sign);
  const level = f64x2.splat(sign * threshold);
  let any = 0;
  for (let left = n; left > 0; left -= 8) {
    let byte = 0;
    for (let i = 0; i < 8; i += 2, x += 16)
      byte |= i64x2.bitmask(f64x2.gt(f64x2.mul(factor, v128.load(x)), level)) << i;
    store<u8>(bits++, byte);
    any |= byte & ((1 << min(left, 8)) - 1);
  }
  return any !== 0;
}

/** Sixteen copies, `width` bytes apart: shifted by 0 to 7 bits, each turned over and then as it is. */
function fillCopies(bits: usize, width: usize, copies: usize): void {
  for (let shift: u64 = 0; shift < 8; shift++, copies += width + width) {
    for (let i: usize = 0; i < width; i += 4) {
      const word = u32(load<u64>(bits + i) >> shift);
      store<u32>(copies + i, ~word);
      store<u32>(copies + i + width, word);
    }
  }
}

/** How many bits from `start` on also follow one of the 512 starts that `open` marks. */
function longestMatch(bits: usize, start: i32, n: i32, copies: usize, width: usize, open: usize): i32 {
  let a = v128.load(open);
  let b = v128.load(open, 16);
  let c = v128.load(open, 32);
  let d = v128.load(open, 48);
  for (let byte = 0; start + 8 * byte < n; byte++) {
    let pattern = load<u32>(bits + (start >> 3) + byte) >> (start & 7);
    let row = copies + byte;
    for (let shift = 0; shift < 8; shift++, pattern >>= 1, row += width + width) {
      const same = row + usize(pattern & 1) * width;
      a = v128.and(a, v128.load(same));
      b = v128.and(b, v128.load(same, 16));
      c = v128.and(c, v128.load(same, 32));
      d = v128.and(d, v128.load(same, 48));
      if (!v128.any_true(v128.or(v128.or(a, b), v128.or(c, d)))) return 8 * byte + shift;
    }
  }
  return n;
}

/** Strikes out, bit by bit of a phrase, the earlier starts that go on otherwise. */
function parseByTrying(bits: usize, n: i32, width: usize, open: usize): i32 {
  const copies = open + width;
  fillCopies(bits, width, copies);
  memory.fill(open, 0, width);
  let phrases = 0;
  for (let start = 0; start < n; phrases++) {
    let longest = 0;
    for (let first: usize = 0; first * 8 < usize(start); first += STARTS / 8) {
      longest = max(longest, longestMatch(bits, start, n, copies + first, width, open + first));
    }
    let word = start >> 6;
    start = min(n, start + longest + 1);
    for (; word < start >> 6; word++) store<i64>(at(open, word), -1);
    store<i64>(at(open, word), (i64(1) << start) - 1);
  }
  return phrases;
}

/** The number of phrases in the sequence x[i] > `threshold` (NaN: the median). `work` is room for 48 (n + 48) bytes. */
export function countPhrases(x: usize, n: i32, threshold: f64, work: usize): i32 {
  const width = usize((n + STARTS) >> 7) * 16 + 16;
  const level = isNaN(threshold) ? lowerMedian(x, n, work) : threshold;
  // If nothing is above the median, the split is below it, so that a sequence of two values keeps both.
  if (!packBits(x, n, level, 1, work) && isNaN(threshold)) packBits(x, n, level, -1, work);
  return n > LONGEST_TRIED ? parseByAutomaton(work, n, work + width) : parseByTrying(work, n, width, work + width);
}
