// What the depth index is computed with.

import { copyIn } from "./memory.js";
import { kernels } from "./module.js";
import { addressOf, newRows, type Rows, rowsOf } from "./rows.js";

/** In µV²/Hz, far below any amplifier's noise. It keeps the logarithm finite. */
const LEAST_POWER = 1e-6;

/** ln(mean density + LEAST_POWER) between each two neighbours of `edges`, which are an odd number of bins. */
export function bandLevels(
  spectra: Rows,
  edges: readonly number[],
  out = newRows(spectra.count, edges.length - 1),
): Rows {
  const { count, stride } = spectra;
  const bins = copyIn(edges, Int32Array);
  kernels().bandLevels(
    addressOf(spectra),
    count,
    stride,
    bins,
    edges.length - 1,
    LEAST_POWER,
    addressOf(out),
    out.stride,
  );
  return out;
}

export interface ShapeRule {
  bands: number;
  /** The bands at which groups begin, and the end of the last. */
  groupEdges: readonly number[];
  /** The first band of the reference, and its end. */
  reference: readonly [number, number];
  /** Of the newest row in the recent, the settled and the lasting average. */
  weights: readonly [number, number, number];
  restlessScale: number;
}

/** As kernels/depth/shapes.ts describes. Carries on from `state`, and brings it up to date. Overwrites `inputs`. */
export function followShapes(inputs: Rows, rule: ShapeRule, state: Float64Array, out: Rows): void {
  const { bands, groupEdges, reference, weights } = rule;
  const averages = rowsOf(state);
  // biome-ignore format: input, rule, output
  kernels().followShapes(
    addressOf(inputs), inputs.count, bands, inputs.width - bands - 1,
    groupEdges.length - 1, copyIn([...groupEdges, ...reference], Int32Array), copyIn(weights), rule.restlessScale,
    addressOf(averages), addressOf(out), out.stride,
  );
  state.set(averages.view());
}

/** A network with one hidden layer of `units`, its weights as kernels/depth/network.ts lays them out. */
export function runNetwork(x: Rows, units: number, weights: ArrayLike<number>, out = newRows(x.count)): Rows {
  kernels().runNetwork(
    addressOf(x),
    x.count,
    x.stride,
    x.width,
    units,
    copyIn(weights, Float32Array),
    addressOf(out),
    out.stride,
  );
  return out;
}
