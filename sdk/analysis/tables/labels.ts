// A column of text as small numbers. Millions of rows name only a few recordings, channels or classes.

export type Codes = Uint8Array | Uint16Array | Uint32Array;

export interface Labels {
  /** Each text once. Some may be in no row. */
  readonly names: readonly string[];
  /** For each row, a place in `names`. */
  readonly codes: Codes;
}

/** Row numbers. */
export type Rows = Uint32Array;

/** The narrowest array that can tell so many names apart. */
export function codesFor(nameCount: number, rowCount: number): Codes {
  return new (nameCount <= 1 << 8 ? Uint8Array : nameCount <= 1 << 16 ? Uint16Array : Uint32Array)(rowCount);
}

export const labelAt = ({ names, codes }: Labels, row: number): string => names[codes[row]];

export const textsOf = ({ names, codes }: Labels): string[] => Array.from(codes, (code) => names[code]);

export const oneLabel = (name: string, rowCount: number): Labels => ({ names: [name], codes: codesFor(1, rowCount) });

export function labelsFrom(rowCount: number, textAt: (row: number) => string): Labels {
  const places = new Map<string, number>();
  const wide = new Uint32Array(rowCount);
  let previous: string | undefined;
  for (let row = 0, code = 0; row < rowCount; row++) {
    const text = textAt(row);
    if (text !== previous) {
      code = places.get(text) ?? places.size;
      places.set(text, code);
      previous = text;
    }
    wide[row] = code;
  }
  const codes = codesFor(places.size, rowCount);
  codes.set(wide);
  return { names: [...places.keys()], codes };
}

export function joinLabels(parts: readonly Labels[]): Labels {
  const names = [...new Set(parts.flatMap((part) => part.names))];
  const places = new Map(names.map((name, place) => [name, place]));
  const rowCount = parts.reduce((total, part) => total + part.codes.length, 0);
  const codes = codesFor(names.length, rowCount);
  let at = 0;
  for (const part of parts) {
    const moved = part.names.map((name) => places.get(name) as number);
    for (let row = 0; row < part.codes.length; row++) codes[at++] = moved[part.codes[row]];
  }
  return { names, codes };
}

/** The rows of each text, in the order in which the texts first come. With `among`, only of those rows. */
export function rowsByLabel({ names, codes }: Labels, among?: Rows): Map<string, Rows> {
  const { length } = among ?? codes;
  const next = new Uint32Array(names.length);
  const present: number[] = [];
  for (let i = 0; i < length; i++) {
    const code = codes[among ? among[i] : i];
    if (next[code]++ === 0) present.push(code);
  }
  if (among && present.length === 1) return new Map([[names[present[0]], among]]);
  const all = new Uint32Array(length);
  const groups = new Map<string, Rows>();
  let start = 0;
  for (const code of present) {
    const end = start + next[code];
    groups.set(names[code], all.subarray(start, end));
    next[code] = start;
    start = end;
  }
  for (let i = 0; i < length; i++) {
    const row = among ? among[i] : i;
    all[next[codes[row]]++] = row;
  }
  return groups;
}

/** A typed array's own `filter` passes through a list that is several times its size. */
export function keepRows(rows: Rows, keep: (row: number) => boolean): Rows {
  let first = 0;
  while (first < rows.length && keep(rows[first])) first++;
  if (first === rows.length) return rows;
  const kept = rows.slice();
  let count = first;
  for (let i = first + 1; i < rows.length; i++) if (keep(rows[i])) kept[count++] = rows[i];
  return kept.subarray(0, count);
}

export function joinRowLists(lists: readonly Rows[]): Rows {
  if (lists.length === 1) return lists[0];
  const all = new Uint32Array(lists.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const rows of lists) {
    all.set(rows, at);
    at += rows.length;
  }
  return all;
}
