// `single` chooses f32 over f64, for the samples and all else.
import { partBytes } from "../spectral/lib/bins";
import { buildPlan, planBytes, transform, workBytes } from "./lib/any-length";

export function fftPlanBytes(n: i32, single: bool): usize {
  return single ? planBytes<f32>(n) : planBytes<f64>(n);
}

/** The room that must follow a plan. */
export function fftWorkBytes(n: i32, single: bool): usize {
  return single ? workBytes<f32>(n) : workBytes<f64>(n);
}

export function buildFftPlan(n: i32, single: bool, plan: usize): void {
  if (single) buildPlan<f32>(n, plan);
  else buildPlan<f64>(n, plan);
}

/** Transforms `count` segments, `hop` samples apart, into rows of bins. lib/any-length.ts has the other arguments. */
export function realFft(
  x: usize,
  hop: i32,
  count: i32,
  n: i32,
  single: bool,
  taper: usize,
  centred: bool,
  powers: bool,
  plan: usize,
  out: usize,
): void {
  const size: usize = single ? 4 : 8;
  const width = powers ? usize(n >> 1) + 1 : partBytes<f64>(n) / 4;
  for (; count > 0; count--, x += usize(hop) * size, out += width * size) {
    if (single) transform<f32>(x, n, taper, centred, powers, plan, out);
    else transform<f64>(x, n, taper, centred, powers, plan, out);
  }
}
