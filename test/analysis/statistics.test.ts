import { describe, expect, it } from "vitest";
import * as analysis from "../../sdk/entries/analysis.js";
import { expectClose } from "../support/close.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { draw, normals } from "./simulated.js";

const normal = normals(1);
const cases = [5, 8, 9, 24, 50, 51, 139, 400, 3000].flatMap((n) =>
  [0, 0.3, 1.2].flatMap((shift) =>
    [(value) => value, (value) => Math.round(2 * value)].map((grain) => {
      const x = draw(n, () => grain(normal()));
      const y = draw(n, (i) => grain(0.3 * x[i] + normal() + shift));
      return { x, y, z: draw(Math.ceil(1.4 * n), () => grain(normal() + shift)) };
    }),
  ),
);

const TESTS = {
  "wilcoxon(x, y, method='exact' if len(x) <= 50 and len(set(abs(x - y)) - {0}) == len(x) else 'approx')": ({ x, y }) =>
    analysis.wilcoxonSignedRank(x, y),
  "mannwhitneyu(x, z)": ({ x, z }) => analysis.wilcoxonRankSum(x, z),
  "kruskal(x, y, z)": ({ x, y, z }) => analysis.kruskalWallis([x, y, z]),
  "spearmanr(x, y)": ({ x, y }) => analysis.spearman(x, y),
  "ttest_ind(x, z)": ({ x, z }) => analysis.studentT(x, z),
  "ttest_ind(x, z, equal_var=False)": ({ x, z }) => analysis.studentT(x, z, { kind: "welch" }),
  "ttest_rel(x, y)": ({ x, y }) => analysis.studentT(x, y, { kind: "paired" }),
  "ttest_1samp(z, 0.2)": ({ z }) => analysis.studentT(z, 0.2),
  "ks_2samp(x, z)": ({ x, z }) => analysis.kolmogorovSmirnov(x, z),
  "kstest(z, 'norm')": ({ z }) => analysis.kolmogorovSmirnov(z, { mean: 0, sd: 1 }),
  "kstest(z, 'norm', (z.mean(), z.std(ddof=1)))": ({ z }) => analysis.kolmogorovSmirnov(z),
};

const field = (items, key) => items.map((item) => item[key]);

describeWith(["python"], "against SciPy and scikit-learn, with and without ties", () => {
  let peer = null;
  const fromPeer = () => {
    peer ??= python(
      `
import warnings; warnings.simplefilter("ignore")
from scipy.stats import *
from sklearn.metrics import roc_auc_score, roc_curve
result = {call: [list(eval(call, globals(), case))[:2] for case in cases] for call in calls}
result["pk"] = [(1 + somersd(c["y"], c["x"]).statistic) / 2 for c in cases if len(c["x"]) < 100]
both = [(np.r_[0 * c["x"], 0 * c["z"] + 1], np.r_[c["x"], c["z"]]) for c in cases]
result["roc"] = [[roc_auc_score(*b), *roc_curve(*b, drop_intermediate=False)] for b in both]`,
      { cases, calls: Object.keys(TESTS) },
    );
    return peer;
  };

  it.each(Object.keys(TESTS))("%s", (call) => {
    const [ours, theirs] = [cases.map(TESTS[call]), fromPeer()[call]];
    expectClose(field(ours, "statistic"), field(theirs, 0), { absolute: 1e-9, relative: 1e-9 }, "statistic");
    // For large samples SciPy, too, only approximates Kolmogorov's distribution.
    const relative = call.startsWith("kstest") ? 2e-4 : 1e-6;
    expectClose(field(ours, "p"), field(theirs, 1), { absolute: 1e-300, relative }, "p");
  });

  it("Pk is Somers' D, rescaled", () => {
    const ours = cases.filter(({ x }) => x.length < 100).map(({ x, y }) => analysis.predictionProbability(x, y).pk);
    expectClose(ours, fromPeer().pk, { absolute: 1e-12 });
  });

  it.each(Object.entries({ rises: 1, falls: -1 }))(
    "the ROC curve, area and corner of an index that %s",
    (direction, sign) => {
      cases.forEach(({ x, z }, i) => {
        const [area, falseRate, trueRate, cutoffs] = fromPeer().roc[i];
        const index = [...x, ...z].map((value) => sign * value);
        const roc = analysis.rocCurve(index, [...x.map(() => 0), ...z.map(() => 1)], { direction });
        const specificity = falseRate.map((rate) => 1 - rate);
        expectClose([roc.area], [area], { absolute: 1e-12 });
        expectClose(field(roc.curve, "sensitivity"), trueRate, { absolute: 1e-12 });
        expectClose(field(roc.curve, "specificity"), specificity, { absolute: 1e-12 });
        const distances = falseRate.map((rate, k) => Math.hypot(rate, 1 - trueRate[k]));
        expect(distances[cutoffs.indexOf(sign * roc.best.cutoff)]).toBeCloseTo(Math.min(...distances), 12);
      });
    },
  );
});

describe("small cases that can be counted", () => {
  it("six differences of one sign have p = 2/64", () => {
    expect(analysis.wilcoxonSignedRank([1, 2, 3, 4, 5, 6, NaN])).toEqual({ statistic: 0, p: 2 / 64 });
  });

  it("three values all below four others have p = 2/35", () => {
    expect(analysis.wilcoxonRankSum([1, 2, 3], [4, 5, 6, 7]).p).toBeCloseTo(2 / 35, 12);
    expect(analysis.kolmogorovSmirnov([1, 2, 3], [4, 5, 6, 7]).p).toBeCloseTo(2 / 35, 12);
  });

  it("an index that is lower in the positive class is said to fall", () => {
    const roc = analysis.rocCurve([1, 2, 3, 4], [1, 1, 0, 0]);
    expect(roc).toMatchObject({ direction: "falls", area: 1, best: { cutoff: 2, sensitivity: 1, specificity: 1 } });
  });

  it("names input that cannot be tested", () => {
    expect(() => analysis.rocCurve([1, 2], [1, 1])).toThrow(/both classes/);
    expect(() => analysis.rocCurve([1, 2], [1, 2])).toThrow(/0 or 1/);
    expect(() => analysis.wilcoxonSignedRank([1, 2], [1, 2])).toThrow(/every difference is 0/);
    expect(() => analysis.kruskalWallis([[1, 1], [1]])).toThrow(/all are the same/);
    expect(() => analysis.kolmogorovSmirnov([2, 2, 2])).toThrow(/constant/);
    expect(analysis.spearman([1, 1, 1], [1, 2, 3])).toEqual({ statistic: NaN, p: NaN });
  });
});
