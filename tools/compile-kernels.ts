import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { packBytes } from "../bindings/packed-bytes.js";
import { compile, digest } from "./assemblyscript.js";

/**
 * 32 MiB, so that scoring need not grow the memory. Growing detaches its buffer, and after the first detached buffer V8
 * compiles all typed-array code again, with a check on each access. Pages that are never touched cost nothing.
 */
const INITIAL_PAGES = "512";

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

/** Compiles every file in the groups of kernels/ into one module and embeds it for the bindings. Returns the binary. */
export async function compileKernels(): Promise<Uint8Array> {
  const entries = readdirSync("kernels", { recursive: true, encoding: "utf8" })
    .map((name) => `kernels/${name.replaceAll("\\", "/")}`)
    .filter((path) => /^kernels\/(?!lib|wasi)\w+\/[\w-]+\.ts$/.test(path))
    .sort();
  const code = await compile("kernels", entries, [
    "--runtime",
    "stub",
    "--use",
    "abort=",
    "--initialMemory",
    INITIAL_PAGES,
  ]);
  const hash = digest(code).slice(0, 16);
  const binary = Buffer.concat([code, emptySection(hash)]);
  const module = [
    `export const KERNEL_BYTES = ${JSON.stringify(packBytes(binary))};`,
    `export const KERNEL_HASH: string = "${hash}";`,
    `/** @internal */\nexport interface Kernels {\n  memory: WebAssembly.Memory;\n${typedCalls(entries)}\n}\n`,
  ];
  writeFileSync("bindings/generated/kernels.ts", module.join("\n"));
  return binary;
}

/** The command for hosts without JavaScript. */
export function compileWasiCommand(): Promise<Uint8Array> {
  return compile(
    "wasi",
    ["kernels/wasi/main.ts"],
    ["--config", "node_modules/@assemblyscript/wasi-shim/asconfig.json"],
  );
}
