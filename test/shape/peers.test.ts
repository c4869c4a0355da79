import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { splineResample, waveShape, whittakerSmooth } from "../../sdk/entries/node.js";
import { expectClose } from "../support/close.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { alphaNoise } from "./waves.js";

const peers = fileURLToPath(new URL("../../bench/peers", import.meta.url));

describeWith(["python"], "wave shape beside SciPy", () => {
  const x = alphaNoise(80, 5);

  it("has the same spline and smoother", () => {
    const short = x.subarray(0, 1001);
    const [spline, smooth] = python(
      `
from scipy import interpolate, sparse
from scipy.sparse.linalg import spsolve
D = sparse.diags([1., -2, 1], [0, 1, 2], (len(x) - 2, len(x)))
result = [interpolate.CubicSpline(np.arange(len(x)) / 128, x)(np.arange(3907) / 500),
          spsolve((sparse.identity(len(x)) + 200 * D.T @ D).tocsc(), x)]`,
      { x: short },
    );
    expectClose(splineResample(short, { from: 128, to: 500 }), spline, { absolute: 1e-9 });
    expectClose(whittakerSmooth(short, { lambda: 200 }), smooth, { absolute: 1e-9 });
  });

  it("has the same band, figures and spectra", () => {
    const rates = [100, 125, 128, 250];
    const results = python(
      `
sys.dont_write_bytecode = True
sys.path.insert(0, peers)
import wave_shape as w
def one(rate):
    epoch = x[None, :40 * rate]
    eeg = w.prepare(epoch, rate)
    square = w.redraw(eeg, w.dominant_alpha(epoch, rate))[1]
    return [w.table(epoch, rate, True)[0], w.extended_alpha(eeg)[0], w.spectrum(square)[0, :51]]
result = [one(rate) for rate in rates]`,
      { x, rates, peers },
    );
    expect(results).toHaveLength(rates.length);
    for (const [place, sampleRate] of rates.entries()) {
      const [row, band, spectrum] = results[place];
      const shape = waveShape(x.subarray(0, 40 * sampleRate), { sampleRate, reconstruct: true, signals: true });
      const { triangularity, triangularityIqr, extrema, alphaFrequency, riseDecay, peakTrough } = shape;
      const effects = Object.values(shape.reconstruction).flatMap((form) => [
        form.triangularity,
        form.betaRatio,
        form.powerFastSlow,
      ]);
      const ours = [
        triangularity,
        triangularityIqr,
        extrema,
        alphaFrequency,
        riseDecay,
        peakTrough,
        ...effects.slice(1),
      ];
      expectClose(shape.band.samples, band, { absolute: 1e-8 }, `band at ${sampleRate} Hz`);
      expectClose(ours, row, { absolute: 1e-5 }, `row at ${sampleRate} Hz`);
      expectClose(shape.reconstruction.square.power.subarray(0, 51), spectrum, { relative: 1e-6 }, "spectrum");
    }
  });
});
