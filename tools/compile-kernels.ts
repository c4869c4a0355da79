import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { packBytes } from "../bindings/packed-bytes.js";
import { compile, digest } from "./assemblyscript.js";

/**
 * 32 MiB, so that scoring need not grow the memory. Growing detaches its buffer, and after the first detached buffer V8
 * compiles all typed-array code again, with a check on each access. Pages that are never touched cost nothing.
 */
const OWN_MEMORY = ["--initialMemory", "512"];
const NO_RUNTIME = ["--runtime", "stub", "--use", "abort="];
/** The groups that `score` does not reach. */
const EXTRA_GROUPS = /^kernels\/(blocks|shape|text)\//;
const FREE_MEMORY = "kernels/arrays/free-memory.ts";

/** The kernels' own signatures, with every WebAssembly type as `number`, so that the two cannot drift apart. */
function typedCalls(entries: string[]): string {
  const signatures = entries.flatMap((entry) => [
    ...readFileSync(entry, "utf8").matchAll(/^export function (\w+)\(([^)]*)\): (\w+)/gm),
  ]);
  return signatures
    .map(([, name, parameters, result]) => {
      const typed = parameters.replace(/\s+/g, " ").replace(/: \w+/g, ": number");
      return `  ${name}(${typed}): ${result === "void" ? "void" : "number"};`;
    })
    .join("\n");
}

/** A custom section that holds only its name, of under 127 characters. */
const emptySection = (name: string): Buffer => Buffer.from([0, name.length + 1, name.length, ...Buffer.from(name)]);

/** The first address after the tables of a module that imports its memory. */
function endOfTables(code: Uint8Array<ArrayBuffer>): number {
  const imports = { env: { memory: new WebAssembly.Memory({ initial: 512 }) } };
  const { firstFreeAddress } = new WebAssembly.Instance(new WebAssembly.Module(code), imports).exports;
  return (firstFreeAddress as () => number)();
}

/**
 * Compiles every file in the groups of kernels/, and embeds them for the bindings as a core and an extra module. In the
 * memory that those share, the extra tables come first, then the core's. Returns one module that holds all.
 */
export async function compileKernels(): Promise<Uint8Array> {
  const all = readdirSync("kernels", { recursive: true, encoding: "utf8" })
    .map((name) => `kernels/${name.replaceAll("\\", "/")}`)
    .filter((path) => /^kernels\/(?!lib|wasi)\w+\/[\w-]+\.ts$/.test(path))
    .sort();
  const extraFiles = all.filter((path) => EXTRA_GROUPS.test(path));
  const coreFiles = all.filter((path) => !EXTRA_GROUPS.test(path));
  const extra = await compile(
    "extra",
    [...extraFiles, FREE_MEMORY],
    [...NO_RUNTIME, "--importMemory", "--zeroFilledMemory"],
  );
  const core = await compile("core", coreFiles, [
    ...NO_RUNTIME,
    ...OWN_MEMORY,
    "--memoryBase",
    `${endOfTables(extra)}`,
  ]);
  const whole = await compile("kernels", all, [...NO_RUNTIME, ...OWN_MEMORY]);
  const hash = digest(whole).slice(0, 16);
  const stamped = (code: Uint8Array): Uint8Array => Buffer.concat([code, emptySection(hash)]);
  const module = [
    `export const CORE_BYTES = ${JSON.stringify(packBytes(stamped(core)))};`,
    `export const EXTRA_BYTES = ${JSON.stringify(packBytes(extra))};`,
    `export const KERNEL_HASH: string = "${hash}";`,
    `/** @internal */\nexport interface CoreKernels {\n  memory: WebAssembly.Memory;\n${typedCalls(coreFiles)}\n}`,
    `/** @internal */\nexport interface ExtraKernels {\n${typedCalls(extraFiles)}\n}\n`,
  ];
  writeFileSync("bindings/generated/kernels.ts", module.join("\n"));
  return stamped(whole);
}

/** The command for hosts without JavaScript. */
export function compileWasiCommand(): Promise<Uint8Array> {
  return compile(
    "wasi",
    ["kernels/wasi/main.ts"],
    ["--config", "node_modules/@assemblyscript/wasi-shim/asconfig.json"],
  );
}
