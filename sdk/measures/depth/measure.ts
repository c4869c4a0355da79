import { runNetwork } from "../../../bindings/depth.js";
import { newRows } from "../../../bindings/rows.js";
import { column, type Measure, type ModelKind } from "../../engine/measure.js";
import { checkNumber, invalid } from "../../errors/checks.js";
import { FEATURES, FeatureTracker } from "./features.js";
import { BSR, depthInputs, INPUTS } from "./inputs.js";
import { depthFrom, UNITS, WEIGHT_COUNT } from "./network.js";
import { WEIGHTS } from "./weights.js";

function depthBy(weights: readonly number[]): Measure {
  return {
    name: "depth",
    description: "An open depth index: a small network over the shape of the spectrum, then bsr. It is not BIS",
    parameters: {},
    columns: () => [column("depth", "", "Depth index, from 0 (isoelectric) to 100 (awake)")],
    create: (signal) =>
      signal.derive("depth", 1, () => {
        const inputs = depthInputs(signal);
        const tracker = new FeatureTracker();
        const packed = Float64Array.from(weights);
        return (out, count) => {
          const features = newRows(count, FEATURES);
          const levels = inputs.view();
          const tracked = features.view();
          for (let row = 0; row < count; row++) {
            out.set(row, 0, tracker.next(levels, row * INPUTS) ? 0 : Number.NaN);
            tracked.set(tracker.row, row * FEATURES);
          }
          const outputs = runNetwork(features, UNITS, packed);
          for (let row = 0; row < count; row++) {
            if (out.get(row) === 0) out.set(row, 0, depthFrom(outputs.get(row), inputs.get(row, BSR)));
          }
        };
      }),
  };
}

export const depth = /* @__PURE__ */ depthBy(WEIGHTS);

export const depthModel = {
  format: "eeg-depth/depth",
  version: 1,
  read({ weights }) {
    if (!Array.isArray(weights) || weights.length !== WEIGHT_COUNT) {
      throw invalid("A depth model's weights", `a list of ${WEIGHT_COUNT} numbers`, weights);
    }
    return depthBy(Array.from(weights, (weight) => checkNumber("A depth model's weight", weight)));
  },
} as const satisfies ModelKind;
