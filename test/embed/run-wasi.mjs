// Runs the WASI command with this process's arguments and standard streams.
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const wasi = new WASI({ version: "preview1", args: ["wasi.wasm", ...process.argv.slice(2)] });
const module = new WebAssembly.Module(readFileSync(new URL("../../dist/wasi.wasm", import.meta.url)));
process.exitCode = wasi.start(new WebAssembly.Instance(module, wasi.getImportObject()));
