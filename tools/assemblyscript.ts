import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Transform } from "assemblyscript/asc";

// Warning 112 is about vectors that reach JavaScript. Ours only pass between kernel files.
const FLAGS = ["-O3", "--enable", "simd", "--noAssert", "--disableWarning", "112"];
/** Profilers then show the kernels by name. */
if (process.env.EEG_DEPTH_KERNEL_NAMES) FLAGS.push("--debug");
const CACHE = "bindings/generated";

export const digest = (content: string | Uint8Array): string => createHash("sha256").update(content).digest("hex");

/** The text of the entries and of all that they import. */
function sourcesOf(entries: string[]): string[] {
  const paths = new Set(entries);
  const texts: string[] = [];
  for (const path of paths) {
    const text = readFileSync(path, "utf8");
    texts.push(text);
    for (const [, imported] of text.matchAll(/ from "(\.[^"]+)"/g)) paths.add(join(dirname(path), `${imported}.ts`));
  }
  return texts;
}

/** Compiles AssemblyScript, or gives the last binary of that name if nothing that went into it has changed. */
export async function compile(name: string, entries: string[], flags: string[]): Promise<Buffer<ArrayBuffer>> {
  const { version } = createRequire(import.meta.url)("assemblyscript/package.json");
  const call = [...entries, ...FLAGS, ...flags];
  const stamp = digest([version, ...call, ...sourcesOf(entries)].join());
  const binaryPath = `${CACHE}/${name}.wasm`;
  const stampPath = `${CACHE}/${name}.stamp`;
  if (!existsSync(stampPath) || readFileSync(stampPath, "utf8") !== stamp) {
    mkdirSync(CACHE, { recursive: true });
    const asc = await import("assemblyscript/asc");
    const { default: binaryen } = await import("assemblyscript/binaryen");
    // No module uses its first kilobyte, which lets small offsets become part of a load. `--memoryBase` would deny it.
    const transforms = [{ afterCompile: (): void => binaryen.setLowMemoryUnused(true) } as unknown as Transform];
    const { error } = await asc.main([...call, "--outFile", binaryPath], { stderr: process.stderr, transforms });
    if (error) throw error;
    writeFileSync(stampPath, stamp);
  }
  return readFileSync(binaryPath);
}
