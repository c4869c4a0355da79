import { describe, expect, it } from "vitest";
import { ageAdjustedMac, effectSite, fitDoseResponse, macFraction } from "../../sdk/entries/analysis.js";
import { median } from "../../sdk/signal/order-statistics.js";
import { expectClose } from "../support/close.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { anaesthetic, hill, normals, patientOfTable1 } from "./simulated.js";

const TYPICAL = { ke0: 0.33, e0: 81.91, emax: 29.33, ec50: 1.6, gamma: 3.94 };
const NAMES = Object.keys(TYPICAL);
const valuesOf = (parameters) => NAMES.map((name) => parameters[name]);
const PATIENTS = Number(process.env.EEG_DEPTH_FIT_PATIENTS ?? 24);

describe("effectSite", () => {
  it("closes 0.0271253 of the gap in 5 s at ke0 0.33", () => {
    expect(effectSite([0, 5], [0, 1], { ke0: 0.33 })[1]).toBeCloseTo(0.0271253, 7);
    expect(effectSite([0, 5], [0, 1], { ke0: 0.33, between: "previous" })[1]).toBe(0);
  });

  it("follows a step and a ramp exactly, at irregular times", () => {
    const time = [0, 1, 7, 7, 60, 61.5, 600];
    const [twos, step] = [time.map(() => 2), time.map((t) => 2 * (1 - Math.exp(-t / 120)))];
    expectClose(effectSite(time, twos, { ke0: 0.5 }), step, { absolute: 1e-12 });
    const ramp = time.map((t) => t - 120 * (1 - Math.exp(-t / 120)));
    expectClose(effectSite(time, time, { ke0: 0.5, between: "linear" }), ramp, { absolute: 1e-10 });
  });

  it("bridges a missing sample, and refuses time that runs back", () => {
    expectClose(effectSite([0, 30, 60], [1, NaN, 1], { ke0: 1 }), [0, NaN, 1 - Math.exp(-1)], { absolute: 1e-12 });
    expect(() => effectSite([0, 5, 4], [1, 1, 1], { ke0: 1 })).toThrow(/time after 5/);
  });
});

it("adjusts MAC for age as Mapleson does", () => {
  expect(ageAdjustedMac("sevoflurane", 80)).toBeCloseTo(1.40499, 5);
  expect(macFraction({ isoflurane: 0.99, n2o: 67 }, 5)).toBeCloseTo(1.2, 2);
  expect(macFraction({ isoflurane: 0.245, n2o: 67 }, 95)).toBeCloseTo(1.2, 2);
  expect(() => ageAdjustedMac("sevoflurane", 0.5)).toThrow(/age must be/);
});

describe("fitDoseResponse", () => {
  it.each([{}, { jitter: 4 }, { initial: 1.2 }])("recovers exact parameters without noise: %o", (conditions) => {
    const fit = fitDoseResponse(anaesthetic(TYPICAL, conditions).course);
    expectClose(valuesOf(fit), valuesOf(TYPICAL), { relative: 1e-6 });
    expect(fit).toMatchObject({ converged: true, undetermined: [], direction: "falls", warnings: [] });
    expect(fit.halfTime).toBeCloseTo(2.1, 2);
  });

  it("takes the concentration at other times, and rows in any order", () => {
    const { time, effect, concentration } = anaesthetic(TYPICAL).course;
    const some = (values) => values.filter((_, i) => i % 3 === 0).reverse();
    const fit = fitDoseResponse({ time: some(time), effect: some(effect), concentration, concentrationTime: time });
    expectClose(valuesOf(fit), valuesOf(TYPICAL), { relative: 1e-6 });
  });

  it("leaves suppressed epochs out of the fit, keeps them for Pk, and fits their line", () => {
    const { course, site } = anaesthetic(TYPICAL);
    const suppression = site.map((ce) => Math.max(0, 60 * (ce - 3.2)));
    const effect = course.effect.map((value, i) => (suppression[i] > 0 ? 29 - suppression[i] / 3.25 : value));
    const fit = fitDoseResponse({ ...course, effect, suppression });
    expectClose(valuesOf(fit), valuesOf(TYPICAL), { relative: 1e-6 });
    expect(fit.rows.suppressed).toBe(suppression.filter(Boolean).length);
    expectClose([fit.suppressionLine.a, fit.suppressionLine.b], [29, 3.25], { relative: 1e-9 });
    const paradoxical = effect.map((value, i) => (suppression[i] > 0 ? 100 : value));
    expect(fitDoseResponse({ ...course, effect: paradoxical, suppression }).pk).toBeLessThan(fit.pk - 0.1);
  });

  it("recovers two sigmoids, and prefers them by AIC", () => {
    const { course, site } = anaesthetic({ ...TYPICAL, ke0: 0.5 });
    const normal = normals(3);
    const effect = site.map((ce) => 95 - 50 * hill(ce, 1.1, 5) - 40 * hill(ce, 3.2, 12) + normal());
    const fit = fitDoseResponse({ ...course, effect }, { sigmoids: 2 });
    const found = [fit.ke0, fit.e0, fit.plateau, fit.ec50, fit.gamma, fit.ec50Second, fit.gammaSecond];
    expectClose(found, [0.5, 95, 45, 1.1, 5, 3.2, 12], { relative: 0.1 });
    expect(fit.aic).toBeLessThan(fitDoseResponse({ ...course, effect }).aic - 100);
  });

  it("says what the data cannot determine", () => {
    const undetermined = (parameters) =>
      fitDoseResponse(anaesthetic({ ...TYPICAL, ...parameters }, { noise: 3 }).course).undetermined;
    expect(undetermined({ ec50: 9, gamma: 2 })).toContain("emax");
    expect(undetermined({ ke0: 500 })).toEqual(["ke0"]);
    expect(undetermined({ emax: TYPICAL.e0 })).toHaveLength(5);
  });

  it("names bad input", () => {
    const { course } = anaesthetic(TYPICAL);
    const fitWith = (change) => () => fitDoseResponse({ ...course, ...change });
    expect(fitWith({ effect: course.time.map(() => 40) })).toThrow(/effect is constant at 40/);
    expect(fitWith({ concentration: course.time.map(() => 2) })).toThrow(/concentration is constant at 2/);
    expect(fitWith({ concentrationTime: course.time.map((t) => t + 5000) })).toThrow(/do not overlap/);
    expect(fitWith({ suppression: course.time.map(() => 50) })).toThrow(/360 more are suppressed/);
    expect(fitWith({ effect: course.effect.with(7, NaN) })().rows).toEqual({ fitted: 359, suppressed: 0, dropped: 1 });
  });
});

describe("noisy patients across Ellerkmann's table 1", { timeout: 5000 * PATIENTS }, () => {
  const truths = Array.from({ length: PATIENTS }, (_, seed) => patientOfTable1(seed));
  const courses = truths.map(
    (truth, seed) => anaesthetic(truth, { seed, noise: 3 + (seed % 7), jitter: seed % 4 }).course,
  );
  let fitted = null;
  const fits = () => {
    fitted ??= courses.map((course) => fitDoseResponse(course));
    return fitted;
  };

  it.each(NAMES)("recovers %s, within its stated error", (name) => {
    const determined = fits().flatMap((fit, i) =>
      fit.undetermined.includes(name) ? [] : [{ fit, truth: truths[i][name] }],
    );
    // With a shallow slope the curve never levels off, which leaves EC50 open in about a third of these patients.
    expect(determined.length).toBeGreaterThan((name === "ec50" ? 0.55 : 0.7) * PATIENTS);
    expect(median(fits().map((fit, i) => Math.abs(fit[name] / truths[i][name] - 1)))).toBeLessThan(0.15);
    expect(median(determined.map(({ fit, truth }) => Math.abs(fit[name] / truth - 1)))).toBeLessThan(0.1);
    const covered = determined.filter(({ fit, truth }) => Math.abs(fit[name] - truth) < 2 * fit.standardErrors[name]);
    expect(covered.length).toBeGreaterThan(0.8 * determined.length);
  });

  describeWith(["python"], "against SciPy's least_squares", () => {
    it("never has a worse residual, and has the same standard errors", () => {
      const peer = python(
        `
import warnings; warnings.simplefilter("ignore")
from scipy.optimize import least_squares
def residuals(p, t, c, e):
    ce = [0.0]
    for level, decay in zip(c[1:], np.exp(-p[0] * np.diff(t) / 60).tolist()): ce.append(level + (ce[-1] - level) * decay)
    return p[1] + (p[2] - p[1]) / (1 + (p[3] / np.array(ce)) ** p[4]) - e
result = []
for course, truth in zip(courses, truths):
    data = (course["time"], course["concentration"], course["effect"])
    bounds = ([0, -np.inf, -np.inf, 0, 0], np.inf)
    runs = [least_squares(residuals, start, args=data, bounds=bounds) for start in (truth, [0.3, 90, 30, 1.5, 3])]
    best = min(runs, key=lambda run: run.cost)
    variance = 2 * best.cost / (len(data[0]) - 5)
    result.append([2 * best.cost, np.sqrt(variance * np.diag(np.linalg.pinv(best.jac.T @ best.jac)))])`,
        { courses, truths: truths.map(valuesOf) },
      );
      fits().forEach((fit, i) => {
        const [sse, errors] = peer[i];
        expect(fit.sse, `patient ${i}`).toBeLessThanOrEqual(sse * (1 + 1e-9));
        const sameMinimum = fit.undetermined.length === 0 && fit.sse > sse * (1 - 1e-7);
        if (sameMinimum) expectClose(valuesOf(fit.standardErrors), errors, { relative: 0.01 }, `patient ${i}`);
      });
    });
  });
});
