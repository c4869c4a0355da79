// MATLAB's v7.3 files are HDF5: a structure is a group, a cell holds references, and each array has its axes reversed.
import type { Dataset, Reference } from "h5wasm";
import { checkLimit, LIMITS } from "../limits.js";
import { type Contents, corrupt } from "../reader.js";
import type { ByteSource, OpenOptions } from "../types.js";
import { type Hdf5File, openHdf5 } from "./hdf5.js";
import { readWorkspace } from "./read.js";
import {
  characterRows,
  DEEPEST,
  fromCells,
  MOST_TEXT_BYTES,
  type NumericVariable,
  sizeOf,
  type Variable,
} from "./variables.js";

const [INTEGER, FLOAT, COMPOUND, REFERENCE] = [0, 1, 6, 7];
const NUMBERS = /^(|double|single|logical|u?int\d+)$/;
const BLOCK_VALUES = 1 << 18;
/** Deflate cannot shrink more than this, so a larger array is one that the file does not hold. */
const MOST_SHRINKING = 1100;

function numbers(source: ByteSource, file: Hdf5File, name: string, dataset: Dataset): NumericVariable {
  const { shape: stored, size, chunks } = dataset.metadata;
  const shape = (stored ?? []).toReversed();

  async function lines(axis: number) {
    if (Math.max(sizeOf(shape), sizeOf(chunks ?? [])) * size > MOST_SHRINKING * source.size) {
      throw corrupt(source, `${name} claims more values than the file can hold`);
    }
    const slice = (index: number, from: number, to: number) =>
      shape
        .map((length, k): [number, number] => (k === axis ? [from, to] : length > 1 ? [index, index + 1] : [0, 1]))
        .reverse();
    const reader = (index: number) => async (first: number, count: number) =>
      file.guarded(() => {
        const samples = new Float64Array(count);
        for (let done = 0; done < count; done += BLOCK_VALUES) {
          const range = slice(index, first + done, first + Math.min(count, done + BLOCK_VALUES));
          const values = (shape.length > 0 ? dataset.slice(range) : [dataset.value]) as ArrayLike<number>;
          samples.set(typeof values[0] === "bigint" ? Array.from(values, Number) : values, done);
        }
        return samples;
      });
    return { length: shape[axis] ?? 1, reader };
  }

  return { name, shape, lines };
}

function listVariables(source: ByteSource, file: Hdf5File): Variable[] {
  const { library, root } = file;
  let met = 0;

  function visit(name: string, entity: unknown, depth: number): Variable[] {
    checkLimit(source, "variables", ++met);
    if (!(entity instanceof library.Group || entity instanceof library.Dataset)) return [];
    const { MATLAB_class: type, MATLAB_empty: empty, MATLAB_sparse: sparse } = entity.attrs;
    if (sparse || depth > DEEPEST) return [{ name, is: sparse ? "sparse" : "too large a cell or structure" }];
    if (entity instanceof library.Group) {
      return entity.keys().flatMap((key) => visit(`${name}.${key}`, entity.get(key), depth + 1));
    }
    const kind = type && type.metadata.total_size === 1 && type.metadata.size < 256 ? String(type.value) : "";
    const { shape, type: stored, size } = entity.metadata;
    const count = sizeOf(shape ?? [0]);
    if (empty || count === 0) return kind === "char" ? [{ name, texts: [] }] : [];
    if (stored === REFERENCE) {
      if (count > LIMITS.channels.most) return [{ name, is: "too large a cell or structure" }];
      const cells = (entity.value as Reference[]).map((reference, i) =>
        visit(count > 1 ? `${name}{${i + 1}}` : name, root.dereference(reference), depth + 1),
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
      NUMBERS.test(kind) ? numbers(source, file, name, entity) : { name, is: "a table, a string or another object" },
    ];
  }

  // What cells refer to, and the insides of objects, lie under names that begin with #.
  return root
    .keys()
    .filter((key) => !key.startsWith("#"))
    .flatMap((key) => visit(key, root.get(key), 0));
}

export async function readMat73(source: ByteSource, options: OpenOptions): Promise<Contents> {
  const file = await openHdf5(source);
  try {
    const variables = file.guarded(() => listVariables(source, file));
    const contents = await readWorkspace(source, { format: "MATLAB v7.3", variables, warnings: [] }, options);
    return { ...contents, close: async () => file.close() };
  } catch (error) {
    file.close();
    throw error;
  }
}
