// The analysis commands on a study of many 3 h cases. Memory must follow one case, or for `evaluate` the columns in use.
import { linkSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { freshFolder, measureCommand, simulated, verdict } from "../command.js";
import { printFigure, QUICK, scratchFolder } from "../harness.js";

const CASE_SECONDS = 3 * 3600;
const STREAMED_CASES = QUICK ? 60 : 6000;
const STREAMED_MEGABYTES = 500;
const EVALUATED_CASES = QUICK ? [10] : [100, 1000];
const EVALUATED_MEGABYTES = 250;
/** In seconds. A spectrum for every second makes 60 GB to read, and changes only the size of the one case in hand. */
const SPECTRUM_STEP = "10";
const INDICES = ["depth", "sef95", "perm_entropy"];

/**
 * The rows of a command's table, without the column that names the recording, so that each copy is called by its file.
 */
function rowsOf(command: string, ...options: string[]): string[][] {
  const folder = freshFolder(`study-${command}`);
  const out = command === "score" ? folder : `${folder}/`;
  measureCommand([command, simulated(CASE_SECONDS, 1), "--out", out, ...options]);
  const [table] = readdirSync(folder).filter((name) => name.endsWith(".csv"));
  const lines = readFileSync(join(folder, table), "utf8").trimEnd().split("\n");
  return lines.map((line) => line.split(",").slice(1));
}

const textOf = (rows: string[][]): string => `${rows.map((cells) => cells.join(",")).join("\n")}\n`;

/** Links cost no disk, and are read as any other file. */
function linkedCases(name: string, rows: string[][]): string {
  const folder = freshFolder(name);
  writeFileSync(join(folder, "case0.csv"), textOf(rows));
  for (let copy = 1; copy < STREAMED_CASES; copy++)
    linkSync(join(folder, "case0.csv"), join(folder, `case${copy}.csv`));
  return folder;
}

/** Each case has values of its own, since ties would make ranking cheaper. */
function distinctCases([header, ...rows]: string[][], count: number): string {
  const folder = freshFolder("study-distinct");
  const varied = INDICES.map((name) => header.indexOf(name));
  const depth = header.indexOf("depth");
  for (let copy = 0; copy < count; copy++) {
    const scaled = (cell: string, place: number): string =>
      cell && varied.includes(place)
        ? String(Number((Number(cell) * (0.9 + 0.2 * Math.random())).toPrecision(7)))
        : cell;
    const own = rows.map((cells) => [...cells.map(scaled), cells[depth] && String(Math.round(Number(cells[depth])))]);
    writeFileSync(join(folder, `case${copy}.csv`), textOf([[...header, "trend_BIS"], ...own]));
  }
  return folder;
}

function table(name: string, header: string, rowsOfCase: (copy: number) => string[]): string {
  const path = join(scratchFolder("study-tables"), name);
  const rows = Array.from({ length: STREAMED_CASES }, (_, copy) =>
    rowsOfCase(copy).map((row) => `case${copy},${row}\n`),
  );
  writeFileSync(path, `recording,${header}\n${rows.flat().join("")}`);
  return path;
}

function report(work: string, args: string[], mostMegabytes?: number): void {
  const { megabytes, coreSeconds } = measureCommand(args);
  const judged = mostMegabytes ? `, ${verdict(`${mostMegabytes} MB`, megabytes < mostMegabytes)}` : "";
  printFigure(work, `${megabytes.toFixed(0)} MB, ${coreSeconds.toFixed(0)} core-seconds${judged}`);
}

export function run(): void {
  const scores = rowsOf("score");
  const phases = table("phases.csv", "start_s,end_s,phase", () => [
    "0,900,induction",
    "900,9900,maintenance",
    "9900,10800,emergence",
  ]);
  const patients = table("patients.csv", "arm,age,LOC", (copy) => [
    `${"ab"[copy % 2]},${20 + (copy % 70)},${300 + (copy % 300)}`,
  ]);

  for (const count of EVALUATED_CASES) {
    const evaluate = ["evaluate", distinctCases(scores, count), "--index", INDICES.join()];
    const most = count <= 100 ? EVALUATED_MEGABYTES : undefined;
    report(
      `evaluate, three columns of ${3 * count} h, against a monitor`,
      [...evaluate, "--state", "BIS", "--lag", "20"],
      most,
    );
    const labelled = ["--with", phases, "--state", "phase", "--positive", "maintenance"];
    report(`evaluate, three columns of ${3 * count} h, against labels`, [...evaluate, ...labelled], most);
  }

  const cases = linkedCases("study-scores", scores);
  const summarise = ["summarise", cases, "--phases", phases, "--with", patients, "--below", "depth=40"];
  report(`summarise, ${STREAMED_CASES} cases of 3 h, every column`, summarise, STREAMED_MEGABYTES);
  const spectra = linkedCases("study-spectra", rowsOf("spectrogram", "--step", SPECTRUM_STEP));
  const outputs = [
    "--out",
    freshFolder("study-figures"),
    "--report",
    join(scratchFolder("study-figures"), "groups.html"),
  ];
  const groups = [
    "groups",
    spectra,
    "--columns",
    "hz_10",
    "--with",
    patients,
    "--group",
    "arm",
    "--align",
    "LOC",
    ...outputs,
  ];
  report(`groups, ${STREAMED_CASES} cases of 3 h, with spectrograms`, groups, STREAMED_MEGABYTES);
}
