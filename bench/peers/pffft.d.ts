declare module "@echogarden/pffft-wasm/simd" {
  interface Pffft {
    HEAPF32: Float32Array;
    _pffft_new_setup(length: number, complex: number): number;
    _pffft_aligned_malloc(bytes: number): number;
    _pffft_transform_ordered(setup: number, input: number, output: number, work: number, backward: number): void;
  }
  export default function load(options: { wasmBinary: Uint8Array }): Promise<Pffft>;
}
