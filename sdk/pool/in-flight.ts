// Two ways to work through a long list with only a few items in flight.

/** Yields results in the order of the items, never more than `limit` ahead of its reader. */
export async function* mapInOrder<Item, Result>(
  items: readonly Item[],
  limit: number,
  work: (item: Item, index: number) => Promise<Result>,
): AsyncGenerator<Result> {
  const started: Promise<Result>[] = [];
  for (const [index, item] of items.entries()) {
    const result = work(item, index);
    // A rejection is thrown in its turn, or never if the reader has left.
    result.catch(() => {});
    started.push(result);
    if (started.length >= limit) yield await (started.shift() as Promise<Result>);
  }
  while (started.length > 0) yield await (started.shift() as Promise<Result>);
}

/** Starts items in order, `limit` at a time. The first rejection is thrown, and no item starts after it. */
export async function forEachLimited<Item>(
  items: readonly Item[],
  limit: number,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  let next = 0;
  const lane = async (): Promise<void> => {
    try {
      while (next < items.length) await work(items[next++]);
    } finally {
      next = items.length;
    }
  };
  await Promise.all(Array.from({ length: limit }, lane));
}
