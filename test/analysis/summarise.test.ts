import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { piecesOf } from "../../sdk/analysis/cases/pieces.js";
import { quantilesInPlace } from "../../sdk/analysis/statistics/quantiles.js";
import { readTables, summarise } from "../../sdk/entries/analysis.js";
import { bytesSource } from "../../sdk/formats/sources/bytes.js";
import { quantile } from "../../sdk/signal/order-statistics.js";
import { expectClose } from "../support/close.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { csv, draw, normals } from "./simulated.js";

const N = Number.NaN;
const file = (text, name = "t.csv") => new File([text], name);
const series = (depth, step = 1) => ({ time_s: depth.map((_, row) => step * (row + 1)), depth });
const rowsOf = ({ columns }) =>
  columns.phase.map((_, row) => Object.fromEntries(Object.entries(columns).map(([name, all]) => [name, all[row]])));
const codes = ({ warnings }) => warnings.map(({ code }) => code);

it("selects the quantiles that sorting gives", () => {
  const values = fc.array(fc.oneof(fc.integer({ min: 0, max: 3 }), fc.double({ min: -9, max: 9, noNaN: true })), {
    minLength: 1,
    maxLength: 70,
  });
  const shares = [0, 0.025, 0.25, 0.5, 0.75, 1];
  const property = fc.property(values, (some) =>
    expectClose(
      quantilesInPlace(Float64Array.from(some), shares),
      shares.map((share) => quantile(some, share)),
      { absolute: 0 },
    ),
  );
  fc.assert(property, { seed: 1 });
});

describe("thresholds", () => {
  it("count time, area and episodes, which a missing value or a gap ends", async () => {
    const table = series([50, 30, 20, 40, 35, N, 35, 35, 35, 70], 5);
    table.time_s[8] = 100;
    table.time_s[9] = 105;
    const [row] = rowsOf(await summarise(table, { below: "depth=40", above: ["depth=60", "depth=90"] }));
    expect(row).toMatchObject({
      phase: "all",
      duration_s: 50,
      usable_share: 0.9,
      median_depth: 35,
      mean_depth: 350 / 9,
    });
    expect(row).toMatchObject({
      depth_below_40_s: 30,
      depth_below_40_share: 30 / 45,
      depth_below_40_area: (5 * 50) / 60,
    });
    expect(row).toMatchObject({ depth_below_40_episodes: 4, depth_below_40_longest_s: 10 });
    expect(row).toMatchObject({ depth_above_60_s: 5, depth_above_90_s: 0, depth_above_90_longest_s: 0 });
    expect(rowsOf(await summarise(table, { below: "depth=40", minEpisode: 10 }))[0].depth_below_40_episodes).toBe(2);
  });

  it("are empty, not 0, without a value; and a slow column in a fast table counts for its whole step", async () => {
    const table = {
      ...series(draw(100, () => N)),
      BIS: draw(100, (row) => (row % 5 === 4 ? (row < 60 ? 30 : -1) : N)),
    };
    const [row] = rowsOf(await summarise(table, { below: ["depth=40", "bis=40"] }));
    expect(row).toMatchObject({ depth_below_40_s: N, mean_depth: N, BIS_below_40_s: 60, BIS_below_40_episodes: 1 });
  });
});

describe("phases", () => {
  const scores = {
    recording: [..."aaaaaaaabbbb"],
    time_s: [1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 3, 4],
    x: draw(12, (row) => row + 1),
  };
  const means = async (options) =>
    rowsOf(await summarise(scores, options)).map((row) => `${row.recording} ${row.phase} ${row.mean_x}`);
  const table = (text) => readTables(file(text, "p.csv"));

  it("come from intervals, which may repeat, overlap or be left open", async () => {
    const phases = await table(
      "recording,start_s,end_s,phase\na,0,2,up\na,1,4,wide\na,6,,Up\nb,1,3,up\nb,10,20,late\n",
    );
    expect(await means({ phases })).toEqual(["a up 4.5", "a wide 3", "b up 10.5", "b late NaN"]);
  });

  it("come from their beginnings, and hold for all where the table names nobody", async () => {
    expect(await means({ phases: await table("time,stage\n0,first\n2,second\n") })).toEqual([
      "a first 1.5",
      "a second 5.5",
      "b first 9.5",
      "b second 11.5",
    ]);
  });

  it("come from between events, in rows or in columns", async () => {
    const between = ["cut=incision..closure", "..incision", "before=incision-1s..incision"];
    const expected = ["a cut 4", "a ..incision 1.5", "a before 2", "b ..incision 9", "b before 9"];
    const events = await table("case,time,event\na,2,Incision.\na,5,closure\nb,1,incision\n");
    expect(await means({ events, between })).toEqual(expected);
    expect(await means({ with: await table("case,incision,closure\na,2,5\nb,1,\n"), between })).toEqual(expected);
    expect((await summarise(scores, { events, between })).warnings).toEqual([
      { code: "no-phase", message: "No incision is followed by closure in b." },
    ]);
    await expect(means({ events, between: "cut..closure" })).rejects.toThrow(/no event "cut".*Incision\., closure/);
  });

  it("that meet no recording in time are refused", async () => {
    const phases = await table("recording,start_s,end_s,phase\na,500,600,x\n");
    await expect(means({ phases })).rejects.toThrow(/do not overlap in time in a \(0 to 8 s against 500 to 600 s\)/);
  });

  it("carry the patients' details as they were written", async () => {
    const details = await table("patient,code,age,asa,admitted,phase\nB.edf,007,>89,2,08:30,ii\na,010,54,3,09:00,i\n");
    expect(rowsOf(await summarise(scores, { with: details }))[1]).toMatchObject({
      recording: "b",
      code: "007",
      age: ">89",
      asa: 2,
      admitted: "08:30",
      phase: "all",
      phase_2: "ii",
    });
  });
});

it("leaves out text and unmet rows, and estimates suppression from the ratio", async () => {
  const text =
    "time_s,bsr,quality,artefact,state,\n60,0,100,,,\n120,50,100,,deep\n180,100,20,blink,deep\n240,100,100,,\n";
  const all = await summarise(file(text));
  expect(Object.keys(all.columns).filter((name) => name.startsWith("mean_"))).toEqual(["mean_bsr", "mean_quality"]);
  expect(rowsOf(all)).toMatchObject([{ usable_share: 0.75, suppression_min: 2.5 }]);
  expect(rowsOf(await summarise(file(text), { where: "bsr<100" }))).toMatchObject([
    { duration_s: 240, usable_share: 0.5, mean_bsr: 25 },
  ]);
});

it("names what would count a patient twice, or is not there", async () => {
  const table = { recording: ["a", "a"], time_s: [1, 2], x: [1, 2] };
  await expect(summarise([table, table])).rejects.toThrow(/both hold the recording a/);
  expect(codes(await summarise({ ...table, time_s: [1, 1] }))).toEqual(["repeated-times"]);
  await expect(summarise(table, { below: "y=1" })).rejects.toThrow(/no column "y" \(--below\)/);
  await expect(summarise(table, { below: "x<1" })).rejects.toThrow(/COLUMN=NUMBER/);
});

describe("a long table", () => {
  const normal = normals(3);
  const ROWS = 90_000;
  const depth = draw(ROWS, (row) =>
    row % 97 === 0 ? N : Math.round(500 + 150 * Math.sin(row / 300) + 30 * normal()) / 10,
  );
  const grouped = {
    recording: Array.from(depth, (_, row) => `c${Math.floor(row / 9000)}`),
    time_s: draw(ROWS, (row) => (row % 9000) + 1),
    depth,
  };
  const phases = { start_s: [0, 1000], end_s: [1000, 8000], phase: ["early", "late"] };
  const options = { phases, below: "depth=40" };

  it("is read in pieces of whole recordings", async () => {
    const input = { name: "t.csv", open: async () => bytesSource(Buffer.from(csv(grouped))) };
    const sizes = [];
    for await (const { rowCount } of piecesOf(input, {}, { cut: "recordings" })) sizes.push(rowCount / 9000);
    expect(sizes.every((size) => Number.isInteger(size) && size < 7)).toBe(true);
    expect(sizes.reduce((a, b) => a + b)).toBe(10);
  });

  it("gives the same in pieces, interleaved, and with each name written once", async () => {
    const { columns } = await summarise(grouped, options);
    const order = Array.from(depth, (_, row) => (row % 10) * 9000 + Math.floor(row / 10));
    const interleaved = Object.fromEntries(
      Object.entries(grouped).map(([name, all]) => [name, order.map((row) => all[row])]),
    );
    const once = { ...grouped, recording: grouped.recording.map((name, row) => (row % 9000 ? "" : name)) };
    for (const table of [grouped, interleaved, once])
      expect((await summarise(file(csv(table)), options)).columns).toEqual(columns);
  });

  describeWith(["python"], "against pandas", () => {
    it("has its figures", async () => {
      const expected = python(
        `import pandas as pd
d = pd.DataFrame(table).astype({"depth": float})
d["phase"] = pd.cut(d.time_s, [0, 1000, 8000])
result = []
for _, g in d.groupby(["recording", "phase"]):
    low = g.depth < 40
    runs = low.groupby((~low).cumsum()).sum()
    result += [g.depth.mean(), *g.depth.quantile([0.5, 0.25, 0.75]), int(low.sum()), (40 - g.depth[low]).sum() / 60, int((runs > 0).sum()), int(runs.max())]`,
        { table: grouped },
      );
      const names = [
        "mean_depth",
        "median_depth",
        "q1_depth",
        "q3_depth",
        ...["s", "area", "episodes", "longest_s"].map((end) => `depth_below_40_${end}`),
      ];
      expectClose(
        rowsOf(await summarise(grouped, options)).flatMap((row) => names.map((name) => row[name])),
        expected,
        { relative: 1e-10 },
      );
    });
  });
});
