// The only owner of the module's memory, and for the bindings alone. It is all scratch: whatever must outlive a call
// lives in JavaScript, so nothing needs disposing and any number of scorers share one instance.
import { EegDepthError } from "../sdk/errors/error.js";
import { kernels } from "./module.js";

export type FloatArray = Float32Array | Float64Array;
export type FloatType = Float32ArrayConstructor | Float64ArrayConstructor;

interface ViewType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, address: number, length: number): View;
}

const PAGE = 65536;
const CACHE_LINE = 64;
/** Addresses cross the boundary as signed 32-bit integers. */
const LIMIT = 0x7fff0000;

let top = 0;
/** All of memory, indexed by address / 8. `allocate` may replace it. */
export let heap = /* @__PURE__ */ new Float64Array(0);

/** Runs `work`, then frees all that it allocated. Calls may nest. */
export function withScratch<T>(work: () => T): T {
  if (top === 0) {
    heap = new Float64Array(kernels().memory.buffer);
    top = kernels().firstFreeAddress();
  }
  const mark = top;
  try {
    return work();
  } finally {
    top = mark;
  }
}

/** Uninitialised bytes, with a spare cache line after them so that kernels may run a few vectors past the end. */
export function allocate(bytes: number): number {
  const size = heap.byteLength;
  const address = top;
  const end = address + (Math.ceil(bytes / CACHE_LINE) + 1) * CACHE_LINE;
  if (!(end <= LIMIT)) {
    const needed = Math.ceil(end / 1e6);
    throw new EegDepthError(
      "limit-exceeded",
      `This call needs ${needed} MB of working memory and the limit is 2 GB. Pass the signal in parts.`,
    );
  }
  if (end > size) {
    kernels().memory.grow(Math.ceil((end - size) / PAGE));
    heap = new Float64Array(kernels().memory.buffer);
  }
  top = end;
  return address;
}

/** A window on memory, good until the next `allocate`. Never hand one to a caller. */
export function view<View>(type: ViewType<View>, address: number, length: number): View {
  return new type(heap.buffer, address, length);
}

export function copyIn(values: ArrayLike<number>, type: FloatType | Int32ArrayConstructor = Float64Array): number {
  const address = allocate(values.length * type.BYTES_PER_ELEMENT);
  view<FloatArray | Int32Array>(type, address, values.length).set(values);
  return address;
}

export function copyOut(address: number, length: number): Float64Array {
  return heap.slice(address / 8, address / 8 + length);
}
