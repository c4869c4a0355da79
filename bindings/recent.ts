const KEPT = 8;

/** Looks a table up, or builds it. Only the latest few stay, so that a stream of odd sizes cannot fill memory. */
export function recent<Value>(cache: Map<string, Value>, key: string, build: () => Value): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = build();
    if (cache.size >= KEPT) cache.delete(cache.keys().next().value as string);
    cache.set(key, value);
  }
  return value;
}
