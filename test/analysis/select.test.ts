import { describe, expect, it } from "vitest";
import { discriminants } from "../../sdk/analysis/selection/discriminant.js";
import { selectFeatures } from "../../sdk/entries/analysis.js";
import { expectClose } from "../support/close.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { draw, normals } from "./simulated.js";

const BANDS = [1, 2, 3, 4, 5].flatMap((level) => [`a${level}`, `d${level}`]);
const NAMES = ["db1", "db2", "db3"].flatMap((wavelet) => BANDS.map((band) => `wse_${wavelet}_${band}`));
const PLANTED = ["wse_db1_d3", "wse_db1_d4", "wse_db3_d2"];
const DECOY = "wse_db2_d3";
const ROWS = 2400;

/**
 * The paper's 30 features on each of 4 channels, in 12 patients. On Fp2, three features decide the class together. A
 * fourth is a noisy copy of their sum: the best alone, and useless beside them.
 */
function channels(seed) {
  const normal = normals(seed);
  const tables = ["Fp1", "Fp2", "T3", "T4"].map((channel) => ({
    recording: Array.from({ length: ROWS }, (_, i) => `p${i % 12}`),
    channel: new Array(ROWS).fill(channel),
    time_s: draw(ROWS, (i) => 1 + Math.floor(i / 12)),
    ...Object.fromEntries(NAMES.map((name) => [name, draw(ROWS, () => 0.8 + 0.05 * normal())])),
  }));
  const [first, second, third] = PLANTED.map((name) => tables[1][name]);
  const mix = draw(ROWS, (i) => 0.3 * first[i] + 0.3 * second[i] + 0.4 * third[i]);
  tables[1][DECOY] = mix.map((value) => value + 0.022 * normal());
  const label = Array.from(mix, (value) => (value + 0.004 * normal() < 0.79 ? "PD" : "D"));
  return tables.map((table) => ({ ...table, label }));
}

const truthOf = ({ label }) => Float64Array.from(label, (text) => text === "PD");
const columnsOf = ({ detector }) => detector.features.map(({ column }) => column).sort();

function plainForward(features, truth, count) {
  const discriminant = discriminants(features, truth);
  let chosen = [];
  while (chosen.length < count) {
    const options = [...features.keys()].map((added) => [...chosen, added]);
    chosen = options.reduce((best, each) => (discriminant(each).rmse < discriminant(best).rmse ? each : best));
  }
  return chosen;
}

describe("selectFeatures", { timeout: 30_000 }, () => {
  it.each([1, 2, 3])(
    "finds planted features among the paper's 120, where forward selection does not (seed %i)",
    (seed) => {
      const tables = channels(seed);
      const selection = selectFeatures(tables, { state: "label", seed });
      expect(columnsOf(selection)).toEqual(PLANTED);
      expect(selection.channels.map(({ candidates }) => candidates)).toEqual([30, 30, 30, 30]);
      expect(selection.detector).toMatchObject({ channel: "Fp2", direction: "falls", detects: "PD" });
      const weights = PLANTED.map((name) => selection.detector.features.find(({ column }) => column === name).weight);
      expectClose([...weights, selection.detector.cutoff], [0.3, 0.3, 0.4, 0.79], { absolute: 0.04 });
      expect(selection.test.area).toBeGreaterThan(0.98);

      const isDevelopment = (_, row) => selection.development.patients.includes(tables[1].recording[row]);
      const forward = plainForward(
        NAMES.map((name) => tables[1][name].filter(isDevelopment)),
        truthOf(tables[1]).filter(isDevelopment),
        3,
      );
      expect(forward.map((feature) => NAMES[feature])).toContain(DECOY);
    },
  );

  it("finds them with all 120 side by side, and stops at three under a higher cap", () => {
    const tables = channels(4);
    const wide = Object.fromEntries(
      tables.flatMap((table) => NAMES.map((name) => [`${table.channel[0]}_${name}`, table[name]])),
    );
    const { recording, label } = tables[0];
    const selection = selectFeatures({ recording, label, ...wide }, { state: "label", maxFeatures: 6 });
    expect([selection.channels[0].candidates, ...columnsOf(selection)]).toEqual([
      120,
      ...PLANTED.map((name) => `Fp2_${name}`),
    ]);
  });

  const [, table] = channels(5);

  it("learns nothing from the test patients", () => {
    const { development, test, detector } = selectFeatures(table, { state: "label" });
    expect([development.patients.length, new Set([...development.patients, ...test.patients]).size]).toEqual([6, 12]);
    const label = table.label.map((text, row) =>
      test.patients.includes(table.recording[row]) ? { D: "PD", PD: "D" }[text] : text,
    );
    const swapped = selectFeatures({ ...table, label }, { state: "label", test: test.patients });
    expect(swapped.detector).toEqual(detector);
    expect(swapped.test.area).toBeCloseTo(1 - test.area, 12);
  });

  it("deals the patients who have the positive class to both sets", () => {
    const label = table.label.map((text, row) => (row % 12 < 2 ? text : "D"));
    for (let seed = 0; seed < 8; seed++) {
      const { test } = selectFeatures({ ...table, label }, { state: "label", features: PLANTED, seed });
      expect(test.patients.filter((patient) => ["p0", "p1"].includes(patient))).toHaveLength(1);
    }
  });

  it("passes over copies, and names constant and empty features", () => {
    const odd = { copy: table[PLANTED[0]], flat: draw(ROWS, () => 1), empty: draw(ROWS, () => NaN) };
    const selection = selectFeatures(
      { ...table, ...odd, [DECOY]: table[DECOY].with(0, NaN) },
      { state: "label", testShare: 0 },
    );
    expect([columnsOf(selection), selection.channels[0].rows.dropped]).toEqual([PLANTED, 1]);
    expect(selection.warnings.map(({ code }) => code)).toEqual(["no-values", "constant-column", "untested"]);
  });

  it.each([
    [{ where: "recording=p1" }, /needs a second patient/],
    [{ where: "label=D" }, /one class only/],
    [{ test: "p99" }, /--test must be one of/],
    [{ name: "bsr" }, /taken/],
  ])("refuses %j", (options, message) =>
    expect(() => selectFeatures(table, { state: "label", ...options })).toThrow(message),
  );

  describeWith(["python"], "against scikit-learn", () => {
    it("has its discriminant's weights and its regression's error", () => {
      const { detector, channels } = selectFeatures(table, { state: "label", testShare: 0 });
      const x = detector.features.map(({ column }) => table[column]);
      const expected = python(
        `from sklearn import discriminant_analysis, linear_model
x = np.array(x).T
w = discriminant_analysis.LinearDiscriminantAnalysis().fit(x, y).coef_[0]
result = [*(w / w.sum()), np.std(linear_model.LinearRegression().fit(x, y).predict(x) - y)]`,
        { x, y: truthOf(table) },
      );
      expectClose([...detector.features.map(({ weight }) => weight), channels[0].rmse], expected, { absolute: 1e-10 });
    });
  });
});
