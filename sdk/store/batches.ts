/** Enough to hide a bucket's delay and to share a disk's flush, and below the AWS client's 50 connections. */
const AT_ONCE = 32;

/** For many small calls to a store. The results are in the order of the items. */
export async function inBatches<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (let first = 0; first < items.length; first += AT_ONCE) {
    results.push(...(await Promise.all(items.slice(first, first + AT_ONCE).map((item) => work(item)))));
  }
  return results;
}
