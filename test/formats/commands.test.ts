import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { openRecording } from "../../sdk/entries/node.js";
import { expectClose } from "../support/close.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { describeWith } from "../support/needs.js";
import { python } from "../support/python.js";
import { edf, edfClock } from "./builders.js";

vi.setConfig({ testTimeout: 60_000 });

const cwd = scratchFolder();
const run = (...args: string[]) => eegDepth(args, { cwd });
const ramp = (length, by) => Array.from({ length }, (_, i) => by * i);
const steps = { physical: [-16384, 16383.5], perRecord: 50 };
writeFileSync(
  join(cwd, "a.edf"),
  edf(
    [
      { label: "Fp2", digits: ramp(150, 3), ...steps },
      { label: "A2", digits: ramp(150, 1), ...steps },
      { label: "=BIS", unit: "", digits: [80, 90, 100], ...steps, perRecord: 1 },
      { label: "ECG", digits: ramp(300, 1), perRecord: 100 },
      edfClock([0, 1, 3], { 0: "+0.5\x14awake\x14\0", 1: "+1.5\x14Mustermann, asleep\x14\0" }),
    ],
    { reserved: "EDF+D" },
  ),
);

async function samplesOf(name: string, index: number) {
  const recording = await openRecording(join(cwd, name));
  return recording.read(index).finally(() => recording.close());
}

test("info describes each file, names the ones that fail, and shows nothing of the patient", () => {
  const { stdout, stderr, status } = run("info", "absent.edf", "a.edf");
  expect([status, stderr]).toEqual([1, expect.stringContaining("absent.edf")]);
  expect(stdout).toMatch(/EDF\+, 0:00:04 \(4 s\), 2 annotations\n.*\n0 +Fp2 +eeg +50 +µV +200 .*warning: 1 gap/s);
  const json = run("info", "a.edf", "--json").stdout;
  expect(JSON.parse(json)).toMatchObject([{ format: "EDF+", duration: 4, warnings: [{ code: "gaps" }] }]);
  expect(stdout + json).not.toMatch(/Mustermann|0815|2021/);
});

test("CSV has a row a sample, repeats trends, leaves gaps empty and says what it leaves out", () => {
  const { stdout, stderr } = run("export", "a.edf", "--start", "1.98", "--end", "2.02");
  expect(stdout).toBe("time_s,Fp2 (uV),A2 (uV),'=BIS\n1.98,148.5,49.5,45\n2,,,\n");
  expect(stderr).toContain("not the rate of ECG");
  expect(run("export", "a.edf", "--channels", "fp2-a2", "--end", "0.04").stdout).toBe(
    "time_s,fp2-a2 (uV)\n0,0\n0.02,1\n",
  );
});

test.each(["edf", "bdf"])("%s keeps every value, gap and rate, and no name", async (extension) => {
  expect(run("export", "a.edf", "--out", `copy.${extension}`).status).toBe(0);
  for (const index of [0, 2, 3]) {
    expectClose(await samplesOf(`copy.${extension}`, index), await samplesOf("a.edf", index), { absolute: 1e-9 });
  }
  expect(readFileSync(join(cwd, `copy.${extension}`), "latin1").slice(0, 256)).not.toMatch(/Mustermann|2021|02\.03/);
});

test("events come as labelled intervals", () => {
  expect(run("export", "a.edf", "--until-next").stdout).toMatch(
    /^recording,start_s,end_s,label\na,0.5,1.5,awake\na,1.5,4,"Mustermann, asleep"\n$/,
  );
});

test("info and events take folders and patterns, and name recordings as score does", () => {
  mkdirSync(join(cwd, "ward/__MACOSX"), { recursive: true });
  for (const name of ["ward/B.EDF", "ward/__MACOSX/._B.EDF"]) copyFileSync(join(cwd, "a.edf"), join(cwd, name));
  for (const input of ["ward", "w*/*.EDF"]) {
    expect(JSON.parse(run("info", input, "--json").stdout).map(({ recording }) => recording)).toEqual(["ward/B.EDF"]);
  }
  expect(run("export", "ward", "--events").stdout).toMatch(/\nB,0.5,0.5,awake\n/);
});

test("a failed export leaves nothing, and never replaces its input", () => {
  const before = readFileSync(join(cwd, "a.edf"));
  expect(run("export", "a.edf", "--out", "./a.edf", "--force").status).toBe(2);
  expect(readFileSync(join(cwd, "a.edf"))).toEqual(before);
  expect(run("export", "a.edf", "--out", "late.csv", "--start", "99").status).toBe(1);
  expect(existsSync(join(cwd, "late.csv"))).toBe(false);
});

describeWith(["python"], "against MNE", () => {
  test.each(["edf", "bdf"])("an exported %s reads as its source", async (extension) => {
    run("export", "a.edf", "--channels", "Fp2", "--end", "2", "--out", `mne.${extension}`);
    const [values, texts] = python(
      `import mne
raw = mne.io.read_raw(path, verbose="error")
result = [raw.get_data()[0] * 1e6, list(raw.annotations.description)]`,
      { path: join(cwd, `mne.${extension}`) },
    );
    expectClose(values, ramp(100, 1.5), { absolute: 1e-6 });
    expect(texts).toEqual(["awake", "Mustermann, asleep"]);
  });
});
