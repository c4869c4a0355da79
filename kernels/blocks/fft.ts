// `single` chooses f32 over f64, for the samples and all else.
import { buildPlan, planBytes } from "../spectral/lib/fft-plan";
import { transformLanes } from "../spectral/lib/real-fft";

export function singlePlanBytes(n: i32): usize {
  return planBytes<f32>(n);
}

export function buildSinglePlan(n: i32, plan: usize, work: usize): void {
  buildPlan<f32>(plan, n, work);
}

function transformGroups<T>(x: usize, n: i32, hop: i32, count: i32, plan: usize, out: usize, outStride: usize): void {
  const step = usize(hop) * sizeof<T>();
  const last = x + usize(count - 1) * step;
  for (let segment = 0; segment < count; segment += 16 / sizeof<T>(), out += outStride) {
    transformLanes<T>(x + usize(segment) * step, step, last, n, 0, false, plan, out);
  }
}

/**
 * Transforms `count` segments, `hop` samples apart. Each group of four (f64: two) leaves its bins side by side,
 * laid out as spectral/lib/butterflies.ts draws them, `outStride` bytes after the group before. A group needs fftWorkBytes.
 */
export function realFft(
  x: usize,
  n: i32,
  hop: i32,
  count: i32,
  single: bool,
  plan: usize,
  out: usize,
  outStride: usize,
): void {
  if (single) transformGroups<f32>(x, n, hop, count, plan, out, outStride);
  else transformGroups<f64>(x, n, hop, count, plan, out, outStride);
}
