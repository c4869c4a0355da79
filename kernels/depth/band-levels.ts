import { at } from "../lib/lanes";
import { logPair } from "../lib/log";

function meanOfBins(spectrum: usize, edges: usize): f64 {
  const first = load<i32>(edges);
  const end = load<i32>(edges, 4);
  let sum: f64 = 0;
  for (let bin = first; bin < end; bin++) sum += load<f64>(at(spectrum, bin));
  return sum / (end - first);
}

/**
 * For each of `rows` spectra `width` apart, writes ln(mean power + `floor`) in an even number of `bands`, which lie
 * between the bins listed at `edges`, to rows `outWidth` apart. A spectrum of NaN gives NaN.
 */
export function bandLevels(
  spectra: usize,
  rows: i32,
  width: i32,
  edges: usize,
  bands: i32,
  floor: f64,
  out: usize,
  outWidth: i32,
): void {
  for (let row = 0; row < rows; row++, spectra = at(spectra, width), out = at(out, outWidth)) {
    for (let band = 0, edge = edges; band < bands; band += 2, edge += 8) {
      const power = f64x2.add(f64x2(meanOfBins(spectra, edge), meanOfBins(spectra, edge + 4)), f64x2.splat(floor));
      v128.store(at(out, band), v128.bitselect(inline.always(logPair(power)), power, f64x2.eq(power, power)));
    }
  }
}
