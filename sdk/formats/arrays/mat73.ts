// MATLAB's v7.3 files are HDF5: a structure is a group, a cell holds references, and each array has its axes reversed.
import type { Dataset, Reference } from "h5wasm";
import { checkLimit } from "../limits.js";
import { type Contents, corrupt } from "../reader.js";
import { type Stash, withStash } from "../sources/stash.js";
import type { ByteSource, OpenOptions } from "../types.js";
import { type Hdf5File, openHdf5 } from "./hdf5.js";
import { readMatlab } from "./matlab.js";
import { readingTiles, transposed } from "./tiles.js";
import {
  characterRows,
  DEEPEST,
  fromCells,
  MOST_TEXT_BYTES,
  mostCells,
  type NumericVariable,
  neededFields,
  sizeOf,
  type Variable,
} from "./variables.js";

const INTEGER = 0;
const FLOAT = 1;
const COMPOUND = 6;
const REFERENCE = 7;
/** The group that holds what cells refer to. */
const REFERRED = "#refs#";
const NUMBERS = /^(|double|single|logical|u?int\d+)$/;
/** Deflate cannot shrink more than this, so a larger array is one that the file does not hold. */
const MOST_SHRINKING = 1100;

function numbers(source: ByteSource, file: Hdf5File, name: string, dataset: Dataset, stash: Stash): NumericVariable {
  const { shape: stored, size, chunks } = dataset.metadata;
  const shape = (stored ?? []).toReversed();

  async function lines(axis: number, page?: number) {
    if (Math.max(sizeOf(shape), sizeOf(chunks ?? [])) * size > MOST_SHRINKING * source.size) {
      throw corrupt(source, `${name} claims more values than the file can hold`);
    }
    const length = shape[axis] ?? 1;
    const across = shape.findIndex((size, k) => k !== axis && size > 1 && (page === undefined || k < 2));
    const chunk = chunks?.toReversed();
    // Without chunks, the lines along a later axis are interleaved.
    const width = across < 0 ? 1 : (chunk?.[across] ?? (across < axis ? shape[across] : 1));

    function readTile(line: number, lineEnd: number, row: number, rowEnd: number): Float64Array {
      const range = shape.map((_, k): [number, number] =>
        k === axis ? [row, rowEnd] : k === across ? [line, lineEnd] : k === 2 && page ? [page, page + 1] : [0, 1],
      );
      const values = file.guarded(() =>
        shape.length > 0 ? dataset.slice(range.reverse()) : [dataset.value],
      ) as ArrayLike<number>;
      const doubles =
        values instanceof Float64Array
          ? values
          : typeof values[0] === "bigint"
            ? Float64Array.from(values, Number)
            : new Float64Array(values);
      return across >= 0 && across < axis ? transposed(doubles, lineEnd - line) : doubles;
    }

    const reader = readingTiles(
      { lines: shape[across] ?? 1, length, width, height: chunk?.[axis] ?? 1, readTile },
      stash,
    );
    return { length, reader };
  }

  return { name, shape, lines };
}

function listVariables(source: ByteSource, file: Hdf5File, stash: Stash): Variable[] {
  const { library, root } = file;
  let met = 0;
  let paths: Map<string, string> | undefined;

  /** The library searches the whole file for each reference, so all that can be referred to are listed once. */
  function dereference(reference: Reference): unknown {
    if (!paths) {
      const group = root.get(REFERRED);
      const keys = group instanceof library.Group ? group.keys() : [];
      checkLimit(source, "entries", keys.length);
      const addressOf = (path: string): string =>
        new library.Group(root.file_id, path).create_reference().ref_data.join();
      paths = new Map(keys.map((key) => `/${REFERRED}/${key}`).map((path) => [addressOf(path), path]));
    }
    const path = paths.get(reference.ref_data.join());
    return path ? root.get(path) : root.dereference(reference);
  }

  function visit(name: string, entity: unknown, depth: number): Variable[] {
    checkLimit(source, "variables", ++met);
    if (!(entity instanceof library.Group || entity instanceof library.Dataset)) return [];
    const { MATLAB_class: type, MATLAB_empty: empty, MATLAB_sparse: sparse } = entity.attrs;
    if (sparse || depth > DEEPEST) return [{ name, is: sparse ? "sparse" : "too large a cell or structure" }];
    if (entity instanceof library.Group) {
      return neededFields(entity.keys()).flatMap((key) => visit(`${name}.${key}`, entity.get(key), depth + 1));
    }
    const kind = type && type.metadata.total_size === 1 && type.metadata.size < 256 ? String(type.value) : "";
    const { shape, type: stored, size } = entity.metadata;
    const count = sizeOf(shape ?? [0]);
    if (empty || count === 0) return kind === "char" ? [{ name, texts: [] }] : [];
    if (stored === REFERENCE) {
      if (count > mostCells(name)) return [{ name, is: "too large a cell or structure" }];
      const cells = (entity.value as Reference[]).map((reference, i) =>
        visit(count > 1 ? `${name}{${i + 1}}` : name, dereference(reference), depth + 1),
      );
      return fromCells(name, cells);
    }
    if (stored > FLOAT || stored < INTEGER || size > 8)
      return [{ name, is: stored === COMPOUND ? "complex" : "of an unusual type" }];
    if (kind === "char") {
      const codes = count <= MOST_TEXT_BYTES ? (entity.value as ArrayLike<number>) : [];
      return [
        {
          name,
          texts: characterRows(
            Array.from(codes, (code) => String.fromCharCode(code)),
            shape?.at(-1) ?? 1,
          ),
        },
      ];
    }
    return [
      NUMBERS.test(kind)
        ? numbers(source, file, name, entity, stash)
        : { name, is: "a table, a string or another object" },
    ];
  }

  // What cells refer to, and the insides of objects, lie under names that begin with #.
  return neededFields(root.keys())
    .filter((key) => !key.startsWith("#"))
    .flatMap((key) => visit(key, root.get(key), 0));
}

export async function readMat73(source: ByteSource, options: OpenOptions): Promise<Contents> {
  const file = await openHdf5(source);
  try {
    return await withStash(async (stash) => {
      const variables = file.guarded(() => listVariables(source, file, stash));
      const contents = await readMatlab(source, { format: "MATLAB v7.3", variables, warnings: [] }, options);
      return { ...contents, close: async () => file.close() };
    });
  } catch (error) {
    file.close();
    throw error;
  }
}
