import type { Scores } from "./types.js";

/** Puts successive results of one scorer, at least one, end to end. */
export function joinScores(parts: readonly Scores[]): Scores {
  if (parts.length === 1) return parts[0];
  const length = parts.reduce((rows, { time }) => rows + time.length, 0);
  const join = (valuesOf: (part: Scores) => Float64Array): Float64Array => {
    const joined = new Float64Array(length);
    let at = 0;
    for (const part of parts) {
      joined.set(valuesOf(part), at);
      at += part.time.length;
    }
    return joined;
  };
  return {
    time: join(({ time }) => time),
    columns: Object.fromEntries(
      Object.keys(parts[0].columns).map((name) => [name, join(({ columns }) => columns[name])]),
    ),
    events: parts.flatMap(({ events }) => events),
    warnings: parts.flatMap(({ warnings }) => warnings),
  };
}
