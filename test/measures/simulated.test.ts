import { describe, expect, it } from "vitest";
import { score } from "../../sdk/scoring/scorer.js";
import { median } from "../../sdk/signal/order-statistics.js";
import { simulate } from "../../sdk/simulation/simulate.js";

const SHOWN = ["cwse_4_16", "wse_16_32", "sef95", "perm_entropy", "bsr", "state_entropy", "response_entropy"];
const CORRECTED = ["sef95_bs_index", "perm_entropy_bs_index", "state_entropy"];

function expectFalling(values, what) {
  expect(values.every(Number.isFinite), `${what}: ${values}`).toBe(true);
  expect(values, what).toEqual([...new Set(values)].sort((a, b) => b - a));
}

describe.each([1, 2, 3])("a simulated anaesthetic, seed %s", (seed) => {
  const { eeg, stages, sampleRate } = simulate({ seed });
  const { columns } = score(eeg[0], { sampleRate, measures: [...SHOWN, ...CORRECTED, "openibis"] });
  const during = (name, stage) => {
    const { onset, duration } = stages.find((span) => span.stage === stage);
    return columns[name].subarray(onset + 60, onset + duration);
  };
  const medians = (name, ...names) => names.map((stage) => median(during(name, stage)));

  it("lowers the subband entropies in the order of Särkelä's table 3", () => {
    expectFalling(medians("cwse_4_16", "maintenance", "monophasic", "spikes", "periodic discharges"), "cwse_4_16");
    for (const before of ["maintenance", "monophasic"]) {
      expectFalling(medians("wse_16_32", before, "spikes", "periodic discharges"), "wse_16_32");
    }
  });

  it("keeps the corrected indices falling through burst suppression, where plain permutation entropy rises", () => {
    const bsr = during("bsr", "burst suppression");
    const byDepth = (name) => [
      ...medians(name, "awake", "maintenance"),
      ...[
        [20, 45],
        [45, 100],
      ].map(([low, high]) =>
        median(during(name, "burst suppression").filter((_, row) => bsr[row] >= low && bsr[row] < high)),
      ),
    ];
    for (const name of [...CORRECTED, "openibis"]) expectFalling(byDepth(name), name);
    expectFalling(byDepth("perm_entropy").slice(1).reverse(), "perm_entropy, reversed");
  });

  it("never has response entropy below state entropy", () => {
    const { state_entropy: state, response_entropy: response } = columns;
    expect(state.filter((value, row) => response[row] >= value).length).toBe(state.filter(Number.isFinite).length);
    expect(state.filter(Number.isFinite).length).toBeGreaterThan(3400);
  });
});
