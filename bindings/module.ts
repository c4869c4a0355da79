import { EegDepthError } from "./errors.js";
import { KERNEL_BASE64, type Kernels } from "./generated/kernels.js";

export { KERNEL_HASH } from "./generated/kernels.js";

let compiled: WebAssembly.Module | undefined;
let instance: Kernels | undefined;

function compileEmbedded(): WebAssembly.Module {
  const text = atob(KERNEL_BASE64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  try {
    return new WebAssembly.Module(bytes);
  } catch (cause) {
    if (typeof WebAssembly === "undefined" || !WebAssembly.validate(bytes)) {
      const message =
        "eeg-depth needs WebAssembly SIMD, which this engine lacks. Use Node 20, Chrome 91, Firefox 89, Safari 16.4 or later.";
      throw new EegDepthError("no-simd", message, { cause });
    }
    const message =
      "This host refused to compile WebAssembly. Allow 'wasm-unsafe-eval' in script-src, or compile eeg-depth/kernels.wasm yourself and pass it to init().";
    throw new EegDepthError("unsupported", message, { cause });
  }
}

/**
 * Supplies the kernels, compiled from `eeg-depth/kernels.wasm`, on hosts that forbid compiling bytes at run time.
 * Call it before anything else. Other hosts never need it.
 */
export function init(module: WebAssembly.Module): void {
  if (!(module instanceof WebAssembly.Module)) {
    throw new EegDepthError(
      "invalid-argument",
      "init expects a WebAssembly.Module compiled from eeg-depth/kernels.wasm.",
    );
  }
  compiled = module;
}

/** The compiled module, which a worker can take instead of compiling its own. */
export function kernelModule(): WebAssembly.Module {
  compiled ??= compileEmbedded();
  return compiled;
}

/** This thread's one instance. */
export function kernels(): Kernels {
  instance ??= new WebAssembly.Instance(kernelModule()).exports as unknown as Kernels;
  return instance;
}
