import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const GENERATED = "bindings/generated";
// Warning 112 is about vectors that reach JavaScript. Ours only pass between kernel files.
const FLAGS = [
  "-O3",
  "--enable",
  "simd",
  "--runtime",
  "stub",
  "--noAssert",
  "--use",
  "abort=",
  "--disableWarning",
  "112",
];

const digest = (content: string | Uint8Array): string => createHash("sha256").update(content).digest("hex");

function sourcesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.endsWith(".ts"))
    .sort()
    .map((name) => `${folder}/${name}`);
}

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

/** Compiles every file at the top of kernels/ into one module and embeds it for the bindings. Returns the binary. */
export async function compileKernels(): Promise<Uint8Array> {
  const entries = sourcesIn("kernels");
  const inputs = [...entries, ...sourcesIn("kernels/lib"), "tools/compile-kernels.ts", "package-lock.json"];
  const stamp = digest(inputs.map((path) => (existsSync(path) ? readFileSync(path, "utf8") : "")).join());
  const binaryPath = `${GENERATED}/kernels.wasm`;
  const stampPath = `${GENERATED}/stamp`;
  if (existsSync(stampPath) && readFileSync(stampPath, "utf8") === stamp) return readFileSync(binaryPath);

  mkdirSync(GENERATED, { recursive: true });
  const asc = await import("assemblyscript/asc");
  const { error } = await asc.main([...entries, ...FLAGS, "--outFile", binaryPath], { stderr: process.stderr });
  if (error) throw error;

  const binary = readFileSync(binaryPath);
  const module = [
    `export const KERNEL_BASE64: string = "${binary.toString("base64")}";`,
    `export const KERNEL_HASH: string = "${digest(binary).slice(0, 16)}";`,
    `export interface Kernels {\n  memory: WebAssembly.Memory;\n${typedCalls(entries)}\n}\n`,
  ];
  writeFileSync(`${GENERATED}/kernels.ts`, module.join("\n"));
  writeFileSync(stampPath, stamp);
  return binary;
}
