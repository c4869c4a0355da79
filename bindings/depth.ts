// What the depth index is computed with.

import { copyIn } from "./memory.js";
import { kernels } from "./module.js";
import { addressOf, newRows, type Rows } from "./rows.js";

/** ln(mean power + `floor`) between each two neighbours of `edges`, which are an odd number of bins. */
export function bandLevels(spectra: Rows, edges: readonly number[], floor: number, out: Rows): void {
  const { count, stride } = spectra;
  const bins = copyIn(edges, Int32Array);
  kernels().bandLevels(addressOf(spectra), count, stride, bins, edges.length - 1, floor, addressOf(out), out.stride);
}

/** A network with one hidden layer of `units`, its weights as kernels/depth/network.ts lays them out. */
export function runNetwork(x: Rows, units: number, weights: ArrayLike<number>): Rows {
  const out = newRows(x.count);
  kernels().runNetwork(addressOf(x), x.count, x.width, units, copyIn(weights), addressOf(out));
  return out;
}
