const BUCKETS = 256;

/** Flips a float's bits so that they sort, as an unsigned integer, like the float. */
function keyOf(bits: i32): u32 {
  return bits ^ ((bits >> 31) | 0x80000000);
}

/** The key of `rank` among `count`, found a byte at a time. Each pass keeps only the keys that are still in question. */
function selectKey(keys: usize, count: i32, rank: i32, work: usize): u32 {
  const kept = work + 4 * BUCKETS;
  let from = keys;
  let end = keys + 4 * count;
  for (let shift = 24; shift >= 0; shift -= 8) {
    memory.fill(work, 0, 4 * BUCKETS);
    for (let p = from; p < end; p += 4) {
      const tally = work + 4 * ((load<u32>(p) >> shift) & 255);
      store<i32>(tally, load<i32>(tally) + 1);
    }
    let bucket: u32 = 0;
    for (; rank >= load<i32>(work + 4 * bucket); bucket++) rank -= load<i32>(work + 4 * bucket);
    let to = kept;
    for (let p = from; p < end; p += 4) {
      const key = load<u32>(p);
      store<u32>(to, key);
      to += 4 * usize(((key >> shift) & 255) === bucket);
    }
    from = kept;
    end = to;
  }
  return load<u32>(kept);
}

/**
 * The median of `n` f32 without their NaNs, in linear time whatever their order. It overwrites them, and needs
 * 1024 + 4n bytes at `work`.
 */
export function medianOfSingles(x: usize, n: i32, work: usize): f64 {
  let count = 0;
  for (let p = x; p < x + 4 * n; p += 4) {
    const value = load<f32>(p);
    store<u32>(x + 4 * count, keyOf(reinterpret<i32>(value)));
    count += i32(!isNaN(value));
  }
  if (count === 0) return NaN;
  let sum: f64 = 0;
  for (let rank = (count - 1) >> 1; rank <= count >> 1; rank++) {
    const key = i32(selectKey(x, count, rank, work));
    sum += reinterpret<f32>(key ^ ((~key >> 31) | 0x80000000));
  }
  return count & 1 ? sum : sum / 2;
}
