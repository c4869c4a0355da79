// Runs docs/study.md as written, and then the examples of docs/analysis.md on what it made.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { beforeAll, expect, it } from "vitest";
import { CLI, scratchFolder } from "../support/command.js";
import { describeWith, PYTHON } from "../support/needs.js";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const LONG = 900_000;

function codeOf(page: string, language: string) {
  const blocks = readFileSync(join(ROOT, "docs", page), "utf8").matchAll(/^```(\w+)\n(.*?)^```$/gms);
  return Array.from(blocks, ([, written, code]) => (written === language ? code : "")).join("");
}

const folder = scratchFolder();
const env = { ...process.env, PATH: join(folder, "bin") + delimiter + process.env.PATH };
const run = (program: string, args: string[], input?: string) =>
  execFileSync(program, args, { cwd: folder, env, input, encoding: "utf8", stdio: "pipe" });
let printed: string;

beforeAll(() => {
  for (const name of ["bin", "node_modules"]) mkdirSync(join(folder, name));
  symlinkSync(CLI, join(folder, "bin/eeg-depth"));
  symlinkSync(ROOT, join(folder, "node_modules/eeg-depth"));
  printed = run("sh", ["-ec", codeOf("study.md", "sh")]);
}, LONG);

it("the study goes from recordings to tables and figures", () => {
  expect(readFileSync(join(folder, "summary.csv"), "utf8").trimEnd().split("\n")).toHaveLength(1 + 12 * 2);
  expect(readFileSync(join(folder, "groups.html"), "utf8")).toContain("Spectrogram: arm1 − arm0");
  expect(printed).toMatch(/in 12 patients[\s\S]*\ndepth +falls[\s\S]*depth against plasma/);
});

it("the examples of the analysis page run", { timeout: LONG }, () => {
  expect(run("sh", ["-ec", codeOf("analysis.md", "sh")])).toMatch(/Detecting spikes[\s\S]*depth against trend_EtSevo/);
  expect(existsSync(join(folder, "detected/case1.csv"))).toBe(true);
  const script = codeOf("analysis.md", "js");
  expect(run(process.execPath, ["--input-type=module"], script).trim()).toBe(/=> (.*)/.exec(script)[1]);
});

describeWith(["python"], "the study's lines for pandas", () => {
  it("find depth far higher awake than asleep, in both arms", { timeout: LONG }, () => {
    const medians = run(PYTHON, [], codeOf("study.md", "python"))
      .match(/\d+\.\d+/g)
      .map(Number);
    expect(medians).toHaveLength(4);
    expect(Math.min(...medians.slice(2)) - Math.max(...medians.slice(0, 2))).toBeGreaterThan(15);
  });
});

describeWith(["r"], "the study's lines for R", () => {
  it("test the arms and draw a course", { timeout: LONG }, () => {
    expect(run("Rscript", ["-"], codeOf("study.md", "r"))).toMatch(/median_depth by arm\s+W = \d+/);
    expect(existsSync(join(folder, "Rplots.pdf"))).toBe(true);
  });
});
