// A gzip file is either a `.vital` file, whose reader takes the stream as it comes, or another format wrapped.
import type { Contents, Reader } from "./reader.js";
import { inflated, inflatePieces } from "./sources/gzip.js";
import { withStash } from "./sources/stash.js";
import type { ByteSource, OpenOptions } from "./types.js";

async function holdsVital(packed: ByteSource): Promise<boolean> {
  for await (const opening of inflatePieces(packed))
    return /^VITA.\0/s.test(String.fromCharCode(...opening.subarray(0, 6)));
  return false;
}

export async function readGzipped(packed: ByteSource, options: OpenOptions, readPlain: Reader): Promise<Contents> {
  if (await holdsVital(packed)) {
    return (await import("./vital/read.js")).readVital(packed, (warnings) => inflatePieces(packed, warnings));
  }
  return withStash(async (stash) => {
    const { source, warnings } = await inflated(packed, stash);
    const contents = await readPlain(source, options);
    return { ...contents, warnings: [...warnings, ...contents.warnings] };
  });
}
