import { it } from "vitest";
import { gradientOf } from "../../sdk/analysis/calibration/gradient.js";
import { expectClose } from "../support/close.js";
import { noise } from "../support/signals.js";

it("gives the slopes that small steps in each weight give", () => {
  const [inputs, units, rows] = [6, 8, 4];
  const weights = Float64Array.from(noise((inputs + 2) * units + 1, 1));
  const batch = Float64Array.from(noise(rows * inputs, 2));
  const lossOf = (w) => {
    let loss = 0;
    for (let row = 0; row < rows; row++) {
      let output = w.at(-1);
      for (let unit = 0; unit < units; unit++) {
        let u = w[inputs * units + unit];
        for (let i = 0; i < inputs; i++) u += batch[row * inputs + i] * w[i * units + unit];
        output += (w[(inputs + 1) * units + unit] * u) / Math.hypot(1, u);
      }
      loss += (output - row) ** 2 / 2;
    }
    return loss;
  };
  const expected = weights.map(
    (w, i) => (lossOf(weights.with(i, w + 1e-5)) - lossOf(weights.with(i, w - 1e-5))) / 2e-5,
  );
  expectClose(
    gradientOf(weights, batch, units, (output, row) => output - row),
    expected,
    { absolute: 1e-7 },
  );
});
