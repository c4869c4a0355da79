import { describe, expect, it } from "vitest";
import { evaluate } from "../../sdk/entries/analysis.js";
import { expectClose } from "../support/close.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { draw, normals } from "./simulated.js";

const ROWS = 480;
const STAGES = ["D", "DS", "DSM", "PD"];

/** Eight patients, each with an offset of their own. Values are rounded, so there are ties. */
function cohort() {
  const normal = normals(5);
  const offsets = draw(8, normal);
  const who = draw(ROWS, (i) => Math.floor(i / 60));
  const stage = draw(ROWS, (i) => Math.floor((i % 60) / 15));
  const index = (slope) => draw(ROWS, (i) => Math.round(4 * (slope * stage[i] + offsets[who[i]] + normal())) / 4);
  const [a, b, monitor] = [index(-1), index(0.5), index(0.6)];
  const table = {
    recording: Array.from(who, (patient) => `p${patient}`),
    time_s: draw(ROWS, (i) => (i % 60) + 1),
    label: Array.from(stage, (level) => STAGES[level]),
    arm: Array.from(who, (patient) => (patient < 3 ? "x" : "y")),
    ...{ a, b, monitor },
  };
  return { table, inputs: { who, stage, a, b, monitor } };
}

const { table, inputs } = cohort();
const SEVERITY = { state: "label", order: ["D=DS", "DSM", "PD"], positive: ["DSM", "PD"] };

const PEER = `
from scipy import stats
from sklearn import metrics
level, truth = np.maximum(stage - 1, 0), stage >= 2
pk = lambda x, keep: (1 + stats.somersd(level[keep], x[keep]).statistic) / 2
def leave_out(f, among=range(8)):
    v = np.array([f(who != p) for p in among])
    return np.sqrt((len(v) - 1) * v.var())
everyone = who >= 0
`;

describeWith(["python"], "against SciPy and scikit-learn", () => {
  const agrees = (ours, code) => expectClose(ours, python(PEER + code, inputs), { absolute: 1e-10, relative: 1e-7 });

  it("Pk: pooled, of each patient, over patients, paired and between groups", () => {
    const { indices, comparisons } = evaluate(table, { ...SEVERITY, index: ["a", "b"], group: "arm" });
    const [a, b] = indices;
    expect([a.direction, b.direction, ...comparisons.map(({ kind }) => kind)]).toEqual([
      "falls",
      "rises",
      "paired",
      "independent",
      "independent",
    ]);
    const [paired, groups] = comparisons;
    agrees(
      [
        a.pk,
        a.rawPk,
        b.pk,
        a.overPatients.standardError,
        paired.overPatients.standardError,
        groups.overPatients.estimate,
        groups.overPatients.standardError,
        ...a.patients.map(({ pk }) => pk),
      ],
      `result = [pk(-a, everyone), pk(a, everyone), pk(b, everyone), leave_out(lambda k: pk(-a, k)),
  leave_out(lambda k: pk(-a, k) - pk(b, k)), pk(-a, who < 3) - pk(-a, who >= 3),
  np.hypot(leave_out(lambda k: pk(-a, k & (who < 3)), range(3)), leave_out(lambda k: pk(-a, k & (who >= 3)), range(3, 8)))
] + [pk(-a, who == p) for p in range(8)]`,
    );
  });

  it("the ROC area, the cutoff, sensitivity and specificity", () => {
    const { area, cutoff, sensitivity, specificity } = evaluate(table, { ...SEVERITY, index: "a" }).indices[0]
      .detection;
    agrees(
      [
        area,
        cutoff,
        sensitivity.value,
        specificity.value,
        ...sensitivity.overRows.interval,
        specificity.overPatients.standardError,
      ],
      `fpr, tpr, cuts = metrics.roc_curve(truth, -a, drop_intermediate=False)
best = np.argmin(fpr ** 2 + (1 - tpr) ** 2)
found = -a >= cuts[best]
wilson = stats.binomtest(int(found[truth].sum()), int(truth.sum())).proportion_ci(method="wilson")
result = [metrics.roc_auc_score(truth, -a), -cuts[best], tpr[best], 1 - fpr[best], *wilson,
  leave_out(lambda k: 1 - found[k & ~truth].mean())]`,
    );
  });

  it("each class's quartiles and tests", () => {
    const { classes, kruskalWallis } = evaluate(table, { ...SEVERITY, index: "b" }).indices[0];
    expect(classes.map(({ name }) => name)).toEqual(STAGES);
    const { quartiles, median, sd, normality, againstPrevious } = classes[2];
    agrees(
      [...quartiles, median, sd, normality.p, againstPrevious.statistic, kruskalWallis.p],
      `x = b[stage == 2]
means = lambda s: [b[(stage == s) & (who == p)].mean() for p in range(8)]
result = [*np.percentile(x, [25, 75, 50]), x.std(ddof=1), stats.kstest(x, "norm", (x.mean(), x.std(ddof=1))).pvalue,
  stats.wilcoxon(means(2), means(1)).statistic, stats.kruskal(*[b[stage == s] for s in range(4)]).pvalue]`,
    );
  });

  it("agreement with a monitor", () => {
    const { agreement: it } = evaluate(table, { state: "monitor", index: "b", agreement: true }).indices[0];
    agrees(
      [
        it.bias.value,
        ...it.bias.overRows.interval,
        it.bias.overPatients.standardError,
        it.limits[1],
        it.meanAbsoluteError,
        it.rootMeanSquareError,
        it.pearson,
        it.spearman,
        it.slope,
        it.concordance,
      ],
      `d = b - monitor
result = [d.mean(), *stats.t.interval(0.95, len(d) - 1, d.mean(), stats.sem(d)), leave_out(lambda k: d[k].mean()),
  d.mean() + 1.96 * d.std(ddof=1), metrics.mean_absolute_error(monitor, b), metrics.mean_squared_error(monitor, b) ** 0.5,
  stats.pearsonr(b, monitor)[0], stats.spearmanr(b, monitor)[0], stats.linregress(monitor, b).slope,
  2 * np.cov(b, monitor, ddof=0)[0, 1] / (b.var() + monitor.var() + d.mean() ** 2)]`,
    );
  });
});

describe("evaluate", () => {
  it("gives Smith's worked example, turned round and said to be", () => {
    const x = [0, 0, 0, 0, 0, 0, -1, -1, -2];
    const [judged] = evaluate({ x, y: [1, 1, 1, 1, 1, 2, 3, 3, 4] }, { state: "y" }).indices;
    expect(judged.direction).toBe("falls");
    expectClose(
      [judged.pk, judged.rawPk, judged.jackknife.estimate, judged.jackknife.standardError],
      [0.9, 0.1, 0.900913, 0.1168189],
      { absolute: 1e-7 },
    );
    expect(
      evaluate({ x, y: [1, 1, 1, 1, 1, 2, 3, 3, 4] }, { state: "y", direction: "rises" }).indices[0].pk,
    ).toBeCloseTo(0.1);
  });

  it("has intervals over patients that hold the truth 95 times in 100, where those over rows do not", () => {
    const covered = { overPatients: 0, jackknife: 0 };
    for (let seed = 0; seed < 200; seed++) {
      const normal = normals(seed);
      const offsets = draw(24, normal);
      const rows = { patient: draw(480, (i) => Math.floor(i / 40)), y: draw(480, (i) => Math.floor(i / 20) % 2) };
      const x = draw(480, (i) => rows.y[i] + 0.8 * offsets[Math.floor(i / 20)] + 0.6 * normal());
      const [judged] = evaluate({ ...rows, x }, { state: "y", direction: "rises" }).indices;
      // Two unit normals one apart: Φ(1/√2).
      for (const kind in covered)
        covered[kind] += judged[kind].interval[0] < 0.76025 && judged[kind].interval[1] > 0.76025;
    }
    expect(covered.overPatients).toBeGreaterThan(182);
    expect(covered.overPatients).toBeLessThan(199);
    expect(covered.jackknife).toBeLessThan(110);
  }, 60_000);

  it("finds an event by any overlap, and misses one in which the index has no value", () => {
    const x = [0, 0, 1, 0, 0, 0, 0, 0, NaN, NaN, 0, 1];
    const events = { start: [1, 5, 8], end: [4, 7, 10], label: ["spike", "spike", "spike"] };
    const options = { with: events, state: "label", otherwise: "undisturbed", cutoff: 1, direction: "rises" };
    const { positive, indices } = evaluate({ time: draw(12, (i) => i + 1), columns: { x } }, options);
    expect([positive, indices[0].dropped]).toEqual(["spike", 2]);
    expect(indices[0].detection).toMatchObject({
      events: { count: 3, detected: 1 },
      sensitivity: { value: 1 / 5 },
      specificity: { value: 4 / 5 },
    });
  });

  it("detects the low side of a number, in the direction that follows", () => {
    const rising = { x: draw(20, (i) => i), bis: draw(20, (i) => 5 * i) };
    const { detection } = evaluate(rising, { state: "bis", positive: "<40", direction: "rises" }).indices[0];
    expect(detection).toMatchObject({ direction: "falls", cutoff: 7, area: 1, positives: 8 });
  });

  it("judges channels apart, and pools them where each recording has one", () => {
    const channel = Array.from(inputs.who, (patient) => `EEG ${patient % 2}`);
    const options = { ...SEVERITY, index: "a" };
    expect(evaluate({ ...table, channel }, options).indices.map(({ n }) => n)).toEqual([480]);
    const recording = Array.from(inputs.who, (patient) => `p${patient >> 1}`);
    expect(evaluate({ ...table, channel, recording }, options).indices).toMatchObject([
      { channel: "EEG 0", n: 240 },
      { channel: "EEG 1" },
    ]);
  });

  it("keeps a lag within each patient of a table that names no recordings", () => {
    const { recording: patient, ...rest } = table;
    const options = { state: "monitor", index: "b", lag: 3 };
    expect(evaluate({ patient, ...rest }, options)).toEqual(evaluate(table, options));
  });

  it("counts every row that it drops, and names every column", () => {
    const label = table.label.map((text, row) => (row < 5 ? "NA" : row < 12 ? "AW" : text.toLowerCase()));
    const [flat, empty] = [draw(ROWS, () => 1), draw(ROWS, () => NaN)];
    const result = evaluate(
      { ...table, label, flat, empty, a: table.a.with(20, NaN) },
      { ...SEVERITY, where: "recording!=p7" },
    );
    expect(result.rows).toEqual({ total: 480, withoutState: 5, excluded: 67, used: 408 });
    expect(result.indices.map(({ index, dropped }) => [index, dropped])).toEqual([
      ["a", 1],
      ["b", 0],
      ["monitor", 0],
    ]);
    expect(result.warnings.map(({ message }) => message).join()).toMatch(
      /AW are excluded.*\(constant\): flat.*no value.*: empty/,
    );
  });

  it.each([
    [{ ...SEVERITY, where: "label=PD" }, /one class only, PD/],
    [{ state: "monitor", positive: ">99" }, /one class only: no row in use is positive/],
    [{ state: "label" }, /has the classes D, DS, DSM, PD.*--order/],
    [{ state: "label", positive: "seizure" }, /no class seizure/],
    [{ state: "stage" }, /no column "stage" \(--state\).*label, arm, a, b/],
    [{ state: "monitor", index: "arm" }, /row 1: arm must be a number, but is "x"/],
    [{ state: "monitor", where: "a>high" }, /must be a number/],
    [{ state: "monitor", cutoff: 1 }, /--positive/],
    [{ state: "monitor", indices: "a" }, /Each option/],
  ])("refuses %j", (options, message) => expect(() => evaluate(table, options)).toThrow(message));
});

it("gives a reason for judging nothing once, with its channels", () => {
  const table = { channel: [..."aabb"], time_s: [1, 2, 1, 2], x: [0, 0, 0, 0], state: [0, 1, 0, 1] };
  expect(() => evaluate(table, { state: "state" })).toThrow(
    /^No index can be judged. a, b: Left out \(constant\): x.$/,
  );
});
