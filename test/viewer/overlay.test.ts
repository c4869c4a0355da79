import { expect, test } from "vitest";
import { marksFile } from "../../sdk/viewer/marks-table.js";
import { overlaysOf } from "../../sdk/viewer/overlay.js";

const BESIDE = {
  recording: { name: "case01", duration: 600, startTime: Date.UTC(2021, 2, 2, 8, 30) / 1000 },
  channel: "Fp1",
  grid: { start: 0, end: 600, interval: 1 },
};

const overlayOf = async (text: string | File, options = {}) =>
  (await overlaysOf(new File([text], "table.csv"), BESIDE, options))[0];

const pairs = ({ markers }) => markers.map(({ onset, duration, text }) => [onset, duration, text]);

test("events by the clock, and phases of several recordings, become markers", async () => {
  expect(pairs(await overlayOf("time,event,bp\n08:30:30,intubation,150\n08:35:00,incision,\n"))).toEqual([
    [30, 0, "intubation, bp 150"],
    [300, 0, "incision"],
  ]);
  const phases =
    "recording,channel,start_s,end_s,phase\ncase02,,0,5,other\ncase01,Fp2,100,200,deep\ncase01,,10,60,awake\n";
  expect(pairs(await overlayOf(phases))).toEqual([
    [10, 50, "awake"],
    [100, 100, "Fp2: deep"],
  ]);
});

test("readings hold from their time on, and a remark among them is a marker", async () => {
  const overlay = await overlayOf("time_s,sevo,remark\n10,1.5,\n15,2,cough\n20,2.5,\n");
  expect([9, 10, 14, 15, 24, 25].map((second) => overlay.series[0].values[second - 1])).toEqual([
    NaN,
    1.5,
    1.5,
    2,
    2.5,
    NaN,
  ]);
  expect(pairs(overlay)).toEqual([[15, 0, "cough"]]);
});

test("doses are markers, and with a model concentrations", async () => {
  const doses = "time_s,bolus_mg,rate_mg_h\n60,100,\n300,,400\n";
  const alone = await overlayOf(doses);
  expect([pairs(alone), alone.series]).toEqual([
    [
      [60, 0, "100 mg"],
      [300, 0, "400 mg/h"],
    ],
    [],
  ]);
  const { values } = (await overlayOf(doses, { pk: "marsh", weight: 70 })).series.find(({ name }) =>
    /Plasma/.test(name),
  );
  // Marsh's central volume is 0.228 L/kg, and a second takes half a percent away.
  expect(values[58]).toBe(0);
  expect(values[60]).toBeCloseTo(100 / (0.228 * 70), 1);
});

test("marks come back as they were saved, and only to their own recording", async () => {
  const marks = [
    { channel: "-Fp1", start: 10.094, end: 11.109, label: "not spike", origin: "rejected" },
    { channel: "", start: 20, end: 30, label: '@SUM(1;"2")', origin: "added" },
  ] as const;
  expect((await overlayOf(marksFile("case01", marks))).marks).toEqual(marks);
  await expect(overlayOf(marksFile("case02", marks))).rejects.toThrow("is of case02, and this recording is case01");
  expect((await overlayOf("recording,time_s,event\ncase02,5,x\n")).warnings[0].message).toContain("is of case02");
});
