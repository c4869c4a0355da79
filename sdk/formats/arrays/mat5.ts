// MATLAB's level 5 files, which `save -v6` and `save -v7` write: a tree of tagged elements, each variable perhaps deflated.
import type { Warning } from "../../errors/error.js";
import { numberEncoding, viewOf } from "../encodings.js";
import { checkLimit } from "../limits.js";
import { type Contents, corrupt } from "../reader.js";
import { partOf } from "../sources/bytes.js";
import { inflatePart } from "../sources/deflate.js";
import { seekable } from "../sources/seekable.js";
import { type Stash, stashed, withStash } from "../sources/stash.js";
import type { ByteSource, OpenOptions } from "../types.js";
import { readMatlab } from "./matlab.js";
import { storedArray } from "./stored.js";
import {
  characterRows,
  cutWarning,
  DEEPEST,
  fromCells,
  MOST_TEXT_BYTES,
  mostCells,
  neededFields,
  sizeOf,
  type Variable,
  type Workspace,
} from "./variables.js";

const HEADER_BYTES = 128;
const MATRIX = 14;
const COMPRESSED = 15;
const UTF8 = 16;
const NUMBER_TYPES: Record<number, string> = {
  1: "i1",
  2: "u1",
  3: "i2",
  4: "u2",
  5: "i4",
  6: "u4",
  7: "f4",
  9: "f8",
  12: "i8",
  13: "u8",
};
const CHARACTER_BYTES: Record<number, number> = { 1: 1, 2: 1, 4: 2, 17: 2, 18: 4 };
const CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, double: 6, uint64: 15, opaque: 17 } as const;
const COMPLEX_FLAG = 0x800;

interface Element {
  type: number;
  start: number;
  size: number;
  next: number;
}

/** Thrown where the bytes run out inside a variable. */
const CUT = Symbol("cut");

/** Walks the elements of the file itself, or of one deflated variable. */
class Walker {
  constructor(
    private readonly source: ByteSource,
    private readonly little: boolean,
    private readonly open: () => Promise<ByteSource>,
    private readonly budget: { arrays: number; skipped: number },
  ) {}

  private async bytes(start: number, size: number): Promise<Uint8Array> {
    if (size > MOST_TEXT_BYTES) throw corrupt(this.source, `a variable's header claims ${size} bytes`);
    const bytes = await this.source.read(start, size);
    if (bytes.length < size) throw CUT;
    return bytes;
  }

  async element(at: number): Promise<Element> {
    const tag = viewOf(await this.bytes(at, 8));
    const type = tag.getUint32(0, this.little);
    // Up to four bytes of data share the tag, with their number in its upper half.
    if (type >>> 16) return { type: type & 0xffff, start: at + 4, size: Math.min(4, type >>> 16), next: at + 8 };
    const size = tag.getUint32(4, this.little);
    return { type, start: at + 8, size, next: at + 8 + (type === COMPRESSED ? size : Math.ceil(size / 8) * 8) };
  }

  private async integers({ start, size }: Element, width = 4): Promise<number[]> {
    const view = viewOf(await this.bytes(start, size));
    const get = { 1: view.getUint8, 2: view.getUint16, 4: view.getUint32 }[width] ?? view.getUint32;
    return Array.from({ length: Math.floor(size / width) }, (_, i) => get.call(view, i * width, this.little));
  }

  private async text({ start, size }: Element): Promise<string> {
    return new TextDecoder().decode(await this.bytes(start, size));
  }

  private async characters(name: string, shape: number[], data: Element): Promise<Variable> {
    if (data.size > MOST_TEXT_BYTES) return { name, texts: [] };
    const characters =
      data.type === UTF8
        ? await this.text(data)
        : (await this.integers(data, CHARACTER_BYTES[data.type] ?? 1)).map((code) => String.fromCharCode(code));
    return { name, texts: characterRows(characters, Math.max(1, shape[0])) };
  }

  private numbers(name: string, shape: number[], data: Element): Variable {
    // MATLAB stores doubles in the smallest type that holds them.
    const encoding = data.type in NUMBER_TYPES && numberEncoding(NUMBER_TYPES[data.type], this.little);
    if (!encoding || sizeOf(shape) * encoding.bytes !== data.size) {
      throw corrupt(this.source, `the size of ${name} does not fit its type and shape`);
    }
    return storedArray(name, shape, { open: this.open, start: data.start, encoding, columnMajor: true });
  }

  /** A cell array is walked as an array of structures with one field. A field without a path is stepped over. */
  private async members(
    paths: (string | undefined)[],
    count: number,
    first: number,
    depth: number,
  ): Promise<Variable[]> {
    const cells = paths.map((): Variable[][] => []);
    try {
      for (let i = 0, at = first; i < count * paths.length; i++) {
        const field = i % paths.length;
        const member = await this.element(at);
        const path = count > 1 ? `${paths[field]}{${cells[field].length + 1}}` : paths[field];
        if (paths[field]) cells[field].push(await this.array(member, path, depth + 1));
        else checkLimit(this.source, "entries", ++this.budget.skipped);
        at = member.next;
      }
    } catch (error) {
      if (error !== CUT) throw error;
    }
    return paths.flatMap((path, field) => (path ? fromCells(path, cells[field]) : []));
  }

  async array({ type, start, size }: Element, path = "", depth = 0): Promise<Variable[]> {
    checkLimit(this.source, "variables", ++this.budget.arrays);
    if (type !== MATRIX) throw corrupt(this.source, "a variable's header is damaged");
    if (size === 0) return [];
    const flagsElement = await this.element(start);
    const [flags = 0] = await this.integers(flagsElement);
    const kind = flags & 255;
    const second = await this.element(flagsElement.next);
    if (kind === CLASS.opaque)
      return [{ name: path || (await this.text(second)), is: "a table, a string or another object" }];
    const shape = await this.integers(second);
    if (shape.length < 2 || shape.length > 32) throw corrupt(this.source, "a variable's shape is damaged");
    const nameElement = await this.element(second.next);
    const name = path || (await this.text(nameElement));
    // The one without a name holds the insides of objects.
    if (name === "") return [];
    const count = sizeOf(shape);
    if (count === 0) return kind === CLASS.char ? [{ name, texts: [] }] : [];
    if (kind === CLASS.cell || kind === CLASS.struct) {
      if (depth >= DEEPEST || count > mostCells(name)) return [{ name, is: "too large a cell or structure" }];
      if (kind === CLASS.cell) return this.members([name], count, nameElement.next, depth);
      const widthElement = await this.element(nameElement.next);
      const [width] = await this.integers(widthElement);
      const namesElement = await this.element(widthElement.next);
      const names = await this.text(namesElement);
      const fields = Array.from(
        { length: width > 0 ? names.length / width : 0 },
        (_, i) => names.slice(i * width, (i + 1) * width).split("\0")[0],
      );
      const needed = new Set(neededFields(fields));
      const paths = fields.map((field) => (needed.has(field) ? `${name}.${field}` : undefined));
      return this.members(paths, count, namesElement.next, depth);
    }
    if (kind === CLASS.char) return [await this.characters(name, shape, await this.element(nameElement.next))];
    if (kind < CLASS.double || kind > CLASS.uint64)
      return [{ name, is: kind === CLASS.sparse ? "sparse" : "an object" }];
    if (flags & COMPLEX_FLAG) return [{ name, is: "complex" }];
    return [this.numbers(name, shape, await this.element(nameElement.next))];
  }
}

async function workspaceOf(source: ByteSource, stash: Stash): Promise<Workspace> {
  const little = (await source.read(HEADER_BYTES - 2, 1))[0] === "I".charCodeAt(0);
  const budget = { arrays: 0, skipped: 0 };
  const file = new Walker(source, little, async () => source, budget);

  /** Only as much is inflated as the headers need. The values are inflated, and so checked, when they are opened. */
  async function deflated({ start, size }: Element): Promise<Variable[]> {
    const part = partOf(source, start, size);
    const inflate = () => inflatePart(part, "deflate", part.size < size);
    let opened: Promise<ByteSource> | undefined;
    const open = () => (opened ??= stashed(source.name, inflate, stash));
    const walker = new Walker(await seekable(source.name, inflate, false), little, open, budget);
    return walker.array(await walker.element(0));
  }

  const variables: Variable[] = [];
  const warnings: Warning[] = [];
  try {
    for (let at = HEADER_BYTES; at < source.size; ) {
      const element = await file.element(at);
      if (element.type === 0 && element.size === 0) break;
      variables.push(...(await (element.type === COMPRESSED ? deflated(element) : file.array(element))));
      if (element.start + element.size > source.size) throw CUT;
      at = element.next;
    }
  } catch (error) {
    if (error !== CUT) throw error;
    warnings.push(cutWarning());
  }
  return { format: "MATLAB v5", variables, warnings };
}

export function readMat5(source: ByteSource, options: OpenOptions): Promise<Contents> {
  return withStash(async (stash) => readMatlab(source, await workspaceOf(source, stash), options));
}
