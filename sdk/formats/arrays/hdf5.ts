// Opens bytes as an HDF5 file. The library weighs 4 MB, and is loaded when the first such file is met.
import type * as H5 from "h5wasm";
import { EegDepthError } from "../../errors/error.js";
import { checkLimit } from "../limits.js";
import { corrupt } from "../reader.js";
import type { ByteSource } from "../types.js";

/** What we use of a file of Emscripten's file system. */
interface FileNode {
  usedBytes: number;
  stream_ops: { read(stream: unknown, heap: Int8Array, at: number, length: number, position: number): number };
}

export interface Hdf5File {
  library: typeof H5;
  root: H5.File;
  /** Runs calls of the library, and reports its failures as damage. */
  guarded<Result>(work: () => Result): Result;
  close(): void;
}

let opened = 0;

async function loadLibrary(source: ByteSource) {
  try {
    const library = await import("h5wasm");
    const module = await library.ready;
    module.activate_throwing_error_handler();
    return { library, files: module.FS };
  } catch (cause) {
    const message = `${source.name} is a MATLAB v7.3 file, and the h5wasm library that reads those cannot be loaded. Save it with -v7 instead.`;
    throw new EegDepthError("missing-dependency", message, { cause });
  }
}

/** The library cannot wait for bytes, so a source that cannot give them at once is held in memory. */
async function immediate(source: ByteSource): Promise<NonNullable<ByteSource["readNow"]>> {
  if (source.readNow) return source.readNow;
  checkLimit(source, "heldBytes", source.size);
  const whole = await source.read(0, source.size);
  return (offset, length) => whole.subarray(offset, offset + length);
}

export async function openHdf5(source: ByteSource): Promise<Hdf5File> {
  const readNow = await immediate(source);
  const { library, files } = await loadLibrary(source);
  const path = `/eeg-depth-${opened++}`;
  files.writeFile(path, "");
  const node = files.lookupPath(path, {}).node as unknown as FileNode;
  node.usedBytes = source.size;
  node.stream_ops = {
    ...node.stream_ops,
    read(_, heap, at, length, position) {
      const bytes = readNow(position, length);
      heap.set(bytes, at);
      return bytes.length;
    },
  };

  function guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof EegDepthError) throw error;
      throw corrupt(
        source,
        /truncated/.test(String(error))
          ? "it is cut short, and HDF5 cannot be read in part"
          : "its HDF5 structure is damaged",
      );
    }
  }

  let root: H5.File | undefined;
  function close(): void {
    try {
      root?.close();
    } catch {
      // A damaged file has been reported already, and nothing was written.
    }
    files.unlink(path);
  }

  try {
    root = guarded(() => new library.File(path, "r"));
    return { library, root, guarded, close };
  } catch (error) {
    close();
    throw error;
  }
}
