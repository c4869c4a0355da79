import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { demandColumn } from "../../sdk/analysis/study/columns.js";
import { findColumn } from "../../sdk/analysis/tables/table.js";
import { readTables } from "../../sdk/entries/analysis.js";
import { bytesSource } from "../../sdk/formats/sources/bytes.js";
import { csvHeader, csvRows } from "../../sdk/formats/tables/csv.js";

import { days, workbook } from "./workbook.js";

const read = async (content, options = {}) =>
  (await readTables(bytesSource(Buffer.from(content), "t.csv"), options))[0];
const requireColumn = (table, name) => demandColumn([table], name, "--column").column;
const column = async (content, name, options = {}) => [...requireColumn(await read(content, options), name).numbers()];

const CLEAN = "recording,time_s,sevo\nZoë,1,0.5\nZoë,2,\nb,3,-1250.25\n";
const EUROPEAN = CLEAN.replaceAll(",", ";").replaceAll(".", ",");

describe("a table as people save it", () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      gzipped: gzipSync(CLEAN),
      "byte-order mark": `\uFEFF${CLEAN}`,
      "UTF-16": Buffer.from(`\uFEFF${CLEAN.replaceAll(",", "\t")}`, "utf16le"),
      "UTF-16, big end first, unmarked": Buffer.from(CLEAN, "utf16le").swap16(),
      "Western code page": Buffer.from(CLEAN, "latin1"),
      "decimal commas": EUROPEAN,
      "points between thousands": EUROPEAN.replace("1250", "1.250"),
      "quoted decimal commas": EUROPEAN.replace(/[-\d]+,\d+/g, '"$&"').replaceAll(";", ","),
      "typographic minus": CLEAN.replace("-", "−"),
      "CR line ends": CLEAN.replaceAll("\n", "\r"),
      "CR CR LF": CLEAN.replaceAll("\n", "\r\r\n"),
      "no last line end": CLEAN.trim(),
      title: `Study 4, ward B,,\n,,\n${CLEAN}`,
      "notes that look like data": `Patient,12,\nWeight,80,\n${CLEAN}`,
      comments: `# exported, by hand\n${CLEAN}# end\n`,
      "separator hint": `sep=;\n${EUROPEAN}`,
      "empty rows": `${CLEAN.replace("\nb", "\n\n  \n,,\nb")},,\n`,
      "empty last column": CLEAN.replaceAll("\n", ",\n"),
      "spaces around cells": CLEAN.replaceAll(",", " , "),
      "aligned with blanks": CLEAN.replace("2,", "2,NA").replaceAll(",", "   "),
      "all quoted": CLEAN.replace(/([^,\n]*)([,\n])/g, '"$1"$2'),
      "row of units": CLEAN.replace("\n", "\n,s,%\n"),
      "units in names": CLEAN.replace("sevo", "Sevo (%)").replace("time_s", "Time [s]"),
      "spreadsheet error": CLEAN.replace("2,", "2,#DIV/0!"),
      "header repeated": CLEAN.replace("\nb", "\nrecording,time_s,sevo\nb"),
      "row of totals": `${CLEAN}Total,6,-1249.75\n`,
    }),
  )("%s", async (_, content) => {
    const table = await read(content);
    expect(table.columns.map(({ numeric }) => numeric)).toEqual([false, true, true]);
    expect(requireColumn(table, "recording").texts()).toEqual(["Zoë", "Zoë", "b"]);
    expect([...requireColumn(table, "time_s").numbers()]).toEqual([1, 2, 3]);
    expect([...requireColumn(table, "sevo").numbers()]).toEqual([0.5, NaN, -1250.25]);
  });

  test("R's row names, logicals and NA", async () => {
    expect(await column('"awake" "x"\n"1" TRUE 1.5\n"2" FALSE NA\n', "x")).toEqual([1.5, NaN]);
    expect(await column('"","awake"\n"1",TRUE\n"2",FALSE\n', "awake")).toEqual([1, 0]);
  });

  test("a declared code page", async () => {
    const bytes = Buffer.from([0xe4, 0xee, 0xe7, 0xe0, 10, 49, 10]);
    expect(await column(bytes, "доза", { encoding: "windows-1251" })).toEqual([1]);
  });

  test("only text, and only a header", async () => {
    const groups = await read("recording,set\na,test\nb,development\n");
    expect(findColumn(groups, "SET").texts()).toEqual(["test", "development"]);
    expect(await read("a,b\n")).toMatchObject({ rowCount: 0, columns: [{ name: "a" }, { name: "b" }] });
  });
});

test("our own tables come back exactly", async () => {
  for (const text of [
    "=cmd()",
    "-left",
    "@a",
    'a "b", c',
    "x;y;z",
    "two\nlines",
    "#1",
    "# 1",
    "'plain",
    "007",
    "NA",
    "%",
  ]) {
    for (const separator of [",", "\t"] as const) {
      const fields = [
        { name: "recording", values: text },
        { name: "time_s", values: [0.1 + 0.2, 2, 3], exact: true },
        { name: "+trend", values: [NaN, -1.234, NaN] },
      ];
      const names = fields.map(({ name }) => name);
      const table = await read(Buffer.concat([csvHeader(names, separator), csvRows(fields, separator)]));
      expect(table.columns.map(({ name }) => name)).toEqual(names);
      expect(table.columns[0].texts()).toEqual([text, text, text]);
      expect(table.columns.slice(1).map((each) => [...each.numbers()])).toEqual([fields[1].values, fields[2].values]);
    }
  }
});

describe("clock times and dates", () => {
  const seconds = (cells, options = {}) => column(`t;x\n${cells.map((cell) => `${cell};1\n`).join("")}`, "t", options);
  const MOMENT = Date.UTC(2024, 0, 31, 13, 5, 9, 500) / 1000;

  test.each([
    "2024-01-31T13:05:09.5Z",
    "2024-01-31 18:35:09.500+05:30",
    "2024-01-31T09:35:09.5-0330",
    "31.01.2024 13:05:09,5",
    "1/31/2024 1:05:09.5 PM",
    "31/01/24 13:05:09.5",
    "31-Jan-2024 13:05:09.500",
    "Jan 31, 2024 13:05:09.5",
    "'[13:05:09.500 31/01/2024]'",
  ])("%s", async (cell) => expect(await seconds([cell])).toEqual([MOMENT]));

  test("clocks without a date run on past midnight", async () => {
    expect(await seconds(["23:59:59", "00:00:01"])).toEqual([86_399, 86_401]);
    expect(await seconds(["59:59.5", "00:00.5"])).toEqual([3599.5, 3600.5]);
    expect(await seconds(["10:05", "1 days 00:00:01"])).toEqual([36_300, 86_401]);
  });

  test("day and month are asked for only where the order matters", async () => {
    const [before, after] = await seconds(["01/02/2024 23:59:59", "02/02/2024 00:00:01"]);
    expect(after - before).toBe(2);
    const far = ["01/02/2024", "05/03/2024"];
    await expect(seconds(far)).rejects.toThrow(/line 3.*--date-order/);
    expect(await seconds(far, { dateOrder: "mdy" })).toEqual([
      Date.UTC(2024, 0, 2) / 1000,
      Date.UTC(2024, 4, 3) / 1000,
    ]);
  });
});

describe("what cannot be read is named", () => {
  test("a comma that could be either", async () => {
    const content = "a\tb\n1\t1,250\n";
    await expect(column(content, "b")).rejects.toThrow(/line 2: "1,250".*--decimal/);
    expect(await column(content, "b", { decimal: "," })).toEqual([1.25]);
    expect(await column(content, "b", { decimal: "." })).toEqual([1250]);
  });

  test.each([
    ["a,b\n1,2\n2,about 3\n3,4\n", /line 3: b must be a number.*"about 3"/],
    ["a,b\n1,2\n2,3,5\n3,4\n", /line 3 has 3 cells/],
    ["a,c\n1,2\n", /no column "b".*a, c/],
    ["b,b\n1,2\n", /2 columns called b/],
    ["", /empty/],
    ["PK\x03\x04\0\0\0\x01\x02", /cannot be read as a workbook/],
  ])("%j", (content, message) => expect(column(content, "b")).rejects.toThrow(message));
});

test("numbers that name something keep their spelling", async () => {
  const ids = ["007", "7", "1.10", "1.1", "12345678901234567890"];
  expect(requireColumn(await read(`id,x\n${ids.map((id) => `${id},1\n`).join("")}`), "id").texts()).toEqual(ids);
});

test("a fault far down a long table has its line", async () => {
  const rows = Array.from(
    { length: 50_000 },
    (_, row) => `${row},"note, ${row % 2 ? "a\nb" : "c"}",${row === 49_000 ? "x" : 1}\n`,
  );
  await expect(column(`t,note,b\n${rows.join("")}`, "b")).rejects.toThrow(/line 73502: b must be a number/);
});

describe("a quote that is not closed", () => {
  test.each([
    ['t,label\n1,"awake\n2,deep\n3,light\n', "light"],
    ['t,label\n1,"awake\n2,deep\n3,"light, moving"\n', "light, moving"],
    ['t,label\n1,"awake\n2,deep\n3,5"\n', '5"'],
  ])("takes no rows with it: %j", async (content, last) => {
    const table = await read(content);
    expect(requireColumn(table, "label").texts()).toEqual(["awake", "deep", last]);
    expect(table.warnings).toMatchObject([{ code: "open-quote", message: expect.stringMatching(/Line 2/) }]);
  });

  test("is named where it leaves a cell too many", () =>
    expect(read('t,label\n1,deep\n2,"awake, moving\n3,deep\n4,deep\n')).rejects.toThrow(
      /line 3 has 3 cells.*quote in it is not closed/,
    ));
});

describe("limits", () => {
  test.each([
    [
      "rows in a few compressed bytes",
      () => gzipSync(`a,b\n${"1,2\n".repeat(3e6)}`),
      /number of rows this wide in \d+ stored bytes is over the limit of 1000000/,
    ],
    ["empty rows", () => gzipSync(`a,b\n1,2\n${"\n".repeat(3e6)}`), /limit of 1000000/],
    [
      "nesting",
      () => `{"a":1}\n{"a":${"[".repeat(1e5)}${"]".repeat(1e5)}}\n`,
      /nesting in line 2 is over the limit of 32/,
    ],
    [
      "a workbook's farthest cell",
      () => workbook({ a: '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>' }),
      /cells in a sheet/,
    ],
  ])("%s", (_, content, message) =>
    expect(read(content())).rejects.toMatchObject({ code: "limit-exceeded", message: expect.stringMatching(message) }),
  );
});

test("JSON Lines may gain keys, hold brackets in text, and be compressed", async () => {
  const lines = `{"a":1,"note":"${"[".repeat(50)}"}\n\n{ "a": null, "b": true, "more": {"x": [1]} }\n`;
  for (const content of [lines, `\uFEFF${lines}`, gzipSync(lines)]) {
    expect([await column(content, "a"), await column(content, "b")]).toEqual([
      [1, NaN],
      [NaN, 1],
    ]);
  }
  await expect(read('{"a":1}\n{"a":\n')).rejects.toThrow(/line 2 cannot be read as JSON Lines/);
});

describe("a workbook", () => {
  const book = workbook({
    Events: [
      ["Theatre 4"],
      [],
      ["case", "time", "when", "dose", "note"],
      ["007", days(8.5 / 24), days(45_366 + 30_630 / 86_400), 0.1 + 0.2, 'a "b",\nc'],
      ["008", days(33 / 24), null, 1234.5, null],
    ],
    Empty: [],
    Patients: [
      ["case", "age"],
      ["007", 61],
    ],
  });

  test("gives its cells as they are shown, below any title", async () => {
    const { columns } = await read(book, { sheet: "events" });
    expect(columns.map((each) => each.texts())).toEqual([
      ["007", "008"],
      ["8:30:00", "33:00:00"],
      ["2024-03-15T08:30:30", ""],
      ["0.3", "1234.5"],
      ['a "b",\nc', ""],
    ]);
  });

  test("is a table for each sheet that holds one", async () => {
    expect((await readTables(new File([book], "b.xlsx"))).map(({ name }) => name)).toEqual([
      "b.xlsx/Events",
      "b.xlsx/Patients",
    ]);
    await expect(read(book, { sheet: "doses" })).rejects.toThrow(/no sheet "doses". It has Events, Patients/);
  });
});
