import { describe, expect, it } from "vitest";
import { MODELS } from "../../sdk/analysis/concentration/models.js";
import { dosesAbout } from "../../sdk/analysis/concentration/one-patient.js";
import { concentrations, fitStudy, readTables } from "../../sdk/entries/analysis.js";
import { createRandom } from "../../sdk/signal/random.js";
import { expectClose } from "../support/close.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { hill } from "./simulated.js";

const MAN = { age: 35, weight: 70, height: 170, sex: "male" };
const WOMAN = { age: 70, weight: 60, height: 160, sex: "female", opioids: true };
const BOLUS = { time_s: [0], bolus_mg: [100] };
const tables = (text, name = "doses.csv") => readTables(new File([text], name));
const run = async (text, options = {}) =>
  concentrations(await tables(text), { pk: "schnider", ...MAN, until: 900, ...options });
const codes = ({ warnings }) => warnings.map(({ code }) => code);

describe("after 100 mg", () => {
  // Worked out apart from this code, from the published equations.
  const MARSH = [15.96, 32.5004, 202.6436, 1.8992, 1.7875, 0.6687];
  it.each([
    ["marsh", MAN, [...MARSH, 0.26], [4.7854, 0.7363, 2.2925], 3.92],
    ["marsh-modified", MAN, [...MARSH, 1.2], [4.7854, 0.7363, 4.0684], 1.616],
    ["schnider", MAN, [4.27, 25.938, 238, 1.6381, 1.722, 0.836, 0.456], [8.9336, 0.489, 5.6553], 1.497],
    ["eleveld", MAN, [6.28, 25.5, 273, 1.79, 1.8306, 1.11, 0.146], [7.6006, 0.446, 2.1407], 2.91],
    ["eleveld", WOMAN, [5.9579, 12.661, 73.7714, 1.5313, 1.0596, 0.4234, 0.1517], [10.2096, 0.7786, 3.106], 3.68],
  ])("%s has its parameters, plasma levels and peak for %j", (pk, patient, parameters, levels, peakMinutes) => {
    const { volumes, clearances, ke0 } = MODELS[pk].compartments(patient);
    expectClose([...volumes, ...clearances, ke0], parameters, { absolute: 6e-5 });
    const { time_s, plasma, effect_site } = concentrations(BOLUS, { pk, ...patient, until: 600, step: 0.05 }).columns;
    const peak = Math.max(...effect_site);
    expectClose([plasma[time_s.indexOf(60)], plasma.at(-1), peak], levels, { absolute: 6e-5 });
    expect(time_s[effect_site.indexOf(peak)] / 60).toBeCloseTo(peakMinutes, 2);
  });
});

it("Minto's model has its published values at 40 years and 55 kg of lean mass, and gives ng/mL", () => {
  // 1.1 × 70 − 128 × (70 / height)² = 55.
  const patient = { age: 40, weight: 70, height: 70 / Math.sqrt(22 / 128), sex: "male" };
  const parameters = (age) => Object.values(MODELS.minto.compartments({ ...patient, age })).flat();
  expectClose(parameters(40), [5.1, 9.82, 5.42, 2.6, 2.05, 0.076, 0.595], { absolute: 1e-12 });
  expectClose(parameters(80), [4.296, 6.576, 5.42, 1.952, 0.846, 0.0308, 0.315], { absolute: 1e-12 });
  const steady = concentrations({ time_s: [0], rate_ug_min: [13] }, { pk: "minto", ...patient, until: 2e5, step: 1e5 });
  expect([steady.unit, steady.columns.effect_site[1]]).toEqual(["ng/mL", expect.closeTo(13 / 2.6, 9)]);
});

describeWith(["python"], "against SciPy's integrator", () => {
  it("any schedule gives the same, also where ke0 is one of the model's own rates", () => {
    const random = createRandom(5);
    const cases = [...Object.keys(MODELS), "marsh"].map((pk) => {
      const time_s = Array.from({ length: 12 }, () => Math.round(1.5e6 * random()) / 1000).sort((a, b) => a - b);
      const doses = { time_s, bolus_mg: time_s.map(() => 30 * random()), rate_mg_h: time_s.map(() => 600 * random()) };
      return { pk, doses, ...MODELS[pk].compartments(WOMAN) };
    });
    const expected = python(
      `from scipy.integrate import solve_ivp
result = []
for i, c in enumerate(cases):
    (v1, v2, v3), (cl, q2, q3), d = c["volumes"], c["clearances"], c["doses"]
    A = np.zeros((5, 5))
    A[:3, :3] = [[-(cl + q2 + q3) / v1, q2 / v2, q3 / v3], [q2 / v1, -q2 / v2, 0], [q3 / v1, 0, -q3 / v3]]
    ke0 = c["ke0"] if i < len(cases) - 1 else -min(np.linalg.eigvals(A[:3, :3]).real)
    A[3, 0], A[3, 3], A[0, 4] = ke0 / v1, -ke0, 1
    x, now, rows = np.zeros(5), 0, []
    for t, k in sorted([(t, k) for k, t in enumerate(d["time_s"])] + [(t, -1) for t in range(60, 1801, 60)]):
        x, now = solve_ivp(lambda _, y: A @ y / 60, [now, t], x, "DOP853", rtol=1e-12, atol=1e-14).y[:, -1], t
        if k < 0: rows.append([x[0] / v1, x[3]])
        else: x[0], x[4] = x[0] + d["bolus_mg"][k], d["rate_mg_h"][k] / 60
    result.append([ke0, np.transpose(rows).ravel() * (1000 if c["pk"] == "minto" else 1)])`,
      { cases },
    );
    for (const [i, { pk, doses }] of cases.entries()) {
      const { columns } = concentrations(doses, { pk, ...WOMAN, ke0: expected[i][0], until: 1800, step: 60 });
      expectClose([...columns.plasma, ...columns.effect_site], expected[i][1], { relative: 1e-9, absolute: 1e-12 });
    }
  });
});

describe("doses as people chart them", () => {
  // For 70 kg: 140 mg, then 420 mg/h from one minute to ten.
  const { columns: expected } = concentrations(
    { time_s: [0, 60, 600], bolus_mg: [140, NaN, NaN], rate_mg_h: [NaN, 420, 0] },
    { pk: "schnider", ...MAN, until: 900 },
  );

  it.each([
    ["time_min,Bolus (mg/kg),Rate [mg/kg/h]\n0,2,\n1,,6\n10,,0\n"],
    ["time_s,bolus_g,rate_µg_kg_min\n600,,0\n0,0.14,0\n60,0,100\n300,,\n"],
    ["Time (mm:ss),propofol mg,propofol mcg/kg/min,fentanyl ug\n00:00,140,,100\n01:00,,100,\n10:00,,0,50\n"],
    ["time,bolus_ml,rate_ml_h\n0,14,\n60,,42\n600,,0\n", { strength: "1%" }],
    ["time,bolus_ml,rate_ml_h,strength\n0,14,,10\n60,,21,20\n600,,0,20\n"],
    ["time,drug,dose,unit\n0,Propofol 1%,2,mg/kg\n30,Rocuronium,50,mg\n60,propofol,7,mg/min\n600,,0,mg/min\n"],
    ["time,dose\n0,140 mg\n60,6 mg/kg/h\n600,stop\n"],
    ["time;bolus;rate\ns;mg/kg;mg·kg⁻¹·h⁻¹\n0;2,0;\n60;;6,0\n600;;0\n"],
    ["start,end,bolus_mg,rate_mg_h\n0,,140,\n60,600,,420\n"],
    ["start_s,duration_s,bolus_mg\n0,0,140\n60,540,63\n"],
    ["time,bolus,rate\n0,140,\n60,,420\n600,,0\n", { bolusUnit: "mg", rateUnit: "mg/h" }],
    ["time,bolus_mg,rate_mg_h\n23:59:30,140,\n00:00:30,,420\n00:09:30,,0\n", { recordingStart: "23:59:30" }],
    ["time,bolus_mg,rate_mg_h\n08:30,140,\n08:31,,420\n08:40,,0\n", { fromFirstRow: true }],
  ])("%j", async (text, options = {}) => {
    expectClose((await run(text, options)).columns.effect_site, expected.effect_site, { absolute: 1e-9 });
  });

  it.each([
    ["time,bolus\n0,100\n", /bolus has no unit.*--bolus-unit/],
    ["time,rate_mg\n0,100\n", /rate_mg cannot be in mg\./],
    ["time,rate_ml_h\n0,10\n", /--strength/],
    ["time,rate_ml_h,strength\n0,10,1\n", /strength.*with its unit/],
    ["time,rate_ml_h,rate_mg_h,strength\n0,10,100,10\n", /may be one dose twice/],
    ["start,end,rate_mg_h\n0,600,400\n100,200,800\n", /row 1: another rate starts before this one ends/],
    ["time,bolus_mg\n0,-5\n", /row 1: bolus_mg -5 is negative/],
    ["time,bolus_mg\n0,100\n,20\n", /row 2: bolus_mg 20 has no time/],
    ["time,remifentanil_ug\n0,50\n", /no dose of propofol, only of remifentanil/],
    ["time,bolus_mg\n08:30:00,100\n", /times of day.*--recording-start/],
    ["time,bolus_mg\n00:00,100\n05:00,20\n", /--time-unit mm:ss/],
    ["time,heart_beats\n0,70\n", /no column of doses/],
  ])("%j is refused", (text, message) => expect(run(text)).rejects.toThrow(message));

  it("of many patients take their details from a table, and name those who lack any", async () => {
    const doses = await tables("case,time_s,bolus_mg\n007,0,100\nb,0,100\nc,0,100\n");
    const patients = await tables(
      "id,Age (years),Weight (lb),Height (m),Gender\n7,35,154.3235835,1.7,M\nb,90,130,1.6,f\nc,50,,1.8,m\n",
    );
    const result = concentrations(doses, { pk: "schnider", with: patients, until: 60, step: 60 });
    expect(result.columns.recording).toEqual(["007", "b"]);
    expect(result.columns.plasma[0]).toBeCloseTo(8.9336, 4);
    expect(result.failures).toEqual([{ recording: "c", message: expect.stringMatching(/needs the patient's weight/) }]);
    expect(result.warnings).toEqual([
      { code: "outside-model", message: expect.stringMatching(/age.*25 to 81.*b \(90\)/) },
    ]);
  });

  it("of one recording among many are given for showing beside it", async () => {
    const [table] = await tables("recording,time,bolus_mg\na,09:00:00,50\nb,08:30:00,100\n");
    const recording = { name: "b.edf", duration: 600, startTime: Date.UTC(2024, 0, 1, 8, 29) / 1000 };
    const { doses, series, warnings } = dosesAbout(table, recording, { pk: "schnider", ...MAN });
    expect([doses, warnings]).toMatchObject([[{ time: 60, amount: 100, unit: "mg", kind: "bolus" }], []]);
    expect([series.time.length, series.plasma[119]]).toEqual([600, expect.closeTo(8.9336, 4)]);
  });
});

it("warns outside a model's range, and refuses where the model breaks down", () => {
  const given = (patient, doses = BOLUS) => concentrations(doses, { pk: "schnider", ...MAN, ...patient });
  expect(codes(given({}))).toEqual([]);
  expect(given({ sex: "f", weight: 110, height: 160 }).warnings[0].message).toMatch(/body mass index is outside/);
  expect(codes(given({}, { time_s: [0], bolus_mg_kg: [100] }))).toEqual(["unlikely-dose"]);
  expect(codes(given({}, { time_s: [0, 9], bolus_mg: ["100", "#REF!"] }))).toEqual(["faulty-dose"]);
  expect(() => given({ age: 105 })).toThrow(/negative volume/);
  expect(() => given({ sex: "1" })).toThrow(/male or female/);
});

it("feeds a fit, which finds the model's ke0 again and knows doses from a concentration", () => {
  const doses = { time_s: [0, 600, 1200, 1800], bolus_mg: [120, 0, 60, 0], rate_mg_h: [500, 0, 700, 0] };
  const { columns } = concentrations(doses, { pk: "schnider", ...MAN, until: 2400 });
  const scores = { time_s: columns.time_s, depth: columns.effect_site.map((level) => 95 - 75 * hill(level, 2.5, 2)) };
  const { fits, warnings } = fitStudy(scores, { with: columns, effect: "depth", concentration: "plasma" });
  expectClose([fits[0].ke0, fits[0].ec50], [0.456, 2.5], { relative: 0.03 });
  expect(warnings).toEqual([]);
  expect(codes(fitStudy(scores, { with: doses, effect: "depth", concentration: "rate_mg_h" }))).toContain(
    "doses-as-concentration",
  );
});
