// The kernels are embedded as two modules on one memory: the core, which is all that `score` needs, and the extra one,
// which a bundler drops from an app that only scores. `init` takes a third that holds both.
import { EegDepthError } from "../sdk/errors/error.js";
import { CORE_BYTES, type CoreKernels, EXTRA_BYTES, type ExtraKernels, KERNEL_HASH } from "./generated/kernels.js";
import { type PackedBytes, unpackBytes } from "./packed-bytes.js";

export { KERNEL_HASH };

let compiled: WebAssembly.Module | undefined;
let instance: CoreKernels | undefined;
let extraInstance: ExtraKernels | undefined;

function compileEmbedded(packed: PackedBytes): WebAssembly.Module {
  const bytes = unpackBytes(packed);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    if (typeof WebAssembly === "undefined" || !WebAssembly.validate(bytes)) {
      const message =
        "eeg-depth needs WebAssembly SIMD, which this engine lacks or has turned off. Use Node 20 or later, or a current browser (Safari from 16.4), and on x86 a processor with SSE4.1.";
      throw new EegDepthError("no-simd", message, { cause });
    }
    const message =
      "This host refused to compile WebAssembly. On a page, allow 'wasm-unsafe-eval' in script-src. Elsewhere, have the host load eeg-depth/kernels.wasm and pass it to init().";
    throw new EegDepthError("unsupported", message, { cause });
  }
}

/**
 * Supplies the kernels as a `WebAssembly.Module` of `eeg-depth/kernels.wasm`, on hosts that forbid compiling bytes at
 * run time. Call it before anything else. Other hosts never need it.
 */
export function init(module: object): void {
  // The build names an empty section of the binary after its hash.
  if (!(module instanceof WebAssembly.Module && WebAssembly.Module.customSections(module, KERNEL_HASH).length > 0)) {
    throw new EegDepthError(
      "invalid-argument",
      "init expects a WebAssembly.Module compiled from the eeg-depth/kernels.wasm of this very version.",
    );
  }
  compiled = module;
}

/**
 * The compiled module, which a worker can take instead of compiling its own.
 * @internal
 */
export function kernelModule(): WebAssembly.Module {
  compiled ??= compileEmbedded(CORE_BYTES);
  return compiled;
}

/**
 * This thread's one instance.
 * @internal
 */
export function kernels(): CoreKernels {
  if (!instance) {
    // First, because it explains an engine that has no WebAssembly at all.
    const module = kernelModule();
    instance = new WebAssembly.Instance(module).exports as unknown as CoreKernels;
  }
  return instance;
}

/**
 * The kernels that `score` does not need, compiled on first use unless `init` brought them.
 * @internal
 */
export function extraKernels(): ExtraKernels {
  if (!extraInstance) {
    const core = kernels();
    const isWhole = ("writeCells" satisfies keyof ExtraKernels) in core;
    const imports = { env: { memory: core.memory } };
    const exports = isWhole ? core : new WebAssembly.Instance(compileEmbedded(EXTRA_BYTES), imports).exports;
    extraInstance = exports as unknown as ExtraKernels;
  }
  return extraInstance;
}
