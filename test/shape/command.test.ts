import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parquetReadObjects } from "hyparquet";
import { describe, expect, it } from "vitest";
import { openRecording, shapeEpochs, waveShape } from "../../sdk/entries/node.js";
import { createEdfWriter } from "../../sdk/formats/edf/write.js";
import { expectClose } from "../support/close.js";
import { eegDepth, scratchFolder } from "../support/command.js";
import { noise, sine } from "../support/signals.js";
import { alphaNoise, rowsOf } from "./waves.js";

function edfOf(channels: Record<string, Float64Array>, sampleRate = 128) {
  const signals = Object.values(channels);
  const writer = createEdfWriter({
    channels: Object.keys(channels).map((label) => ({ label, unit: "uV", sampleRate, range: [-1000, 1000] })),
    records: signals[0].length / sampleRate,
  });
  return Buffer.concat([writer.header, writer.encode(signals)]);
}

/** Clean, then 5 s of dead line, then half suppressed, then clean, and 30 s left over. */
function troubled() {
  const x = alphaNoise(190, 1).fill(20, 128 * 55, 128 * 60);
  for (const second of [84, 96, 108]) {
    x.set(
      noise(128 * 7, second).map((value) => 5 * value),
      128 * second,
    );
  }
  return x;
}

const reasonsOf = (epochs) => epochs.map(({ reason }) => reason);

describe("shapeEpochs", () => {
  const epochsOf = async (x, settings = {}, rate = 128) =>
    shapeEpochs(await openRecording(edfOf({ Fp1: x }, rate)), 0, settings);

  it("gives each epoch what waveShape gives it alone, bit for bit, across batches", async () => {
    const recording = await openRecording(edfOf({ Fp1: alphaNoise(40 * 17 + 39, 2) }));
    const settings = { reconstruct: true, surrogates: 1 };
    const [epochs, x] = [await shapeEpochs(recording, 0, { ...settings, raw: true }), await recording.read(0)];
    expect(epochs).toHaveLength(17);
    for (const [place, epoch] of epochs.entries()) {
      const alone = waveShape(x.subarray(5120 * place, 5120 * (place + 1)), {
        sampleRate: 128,
        seed: 1 + place,
        ...settings,
      });
      expect(epoch).toEqual({ time: 40 * (place + 1), reason: "", ...alone });
    }
  });

  it("sets aside artefacts and suppression, and changes nothing else", async () => {
    const [screened, raw] = [await epochsOf(troubled()), await epochsOf(troubled(), { raw: true })];
    expect(reasonsOf(screened)).toEqual(["", "dead line", "suppression", ""]);
    expect(raw.every(({ triangularity }) => Number.isFinite(triangularity))).toBe(true);
    expect(screened.map(({ triangularity }) => triangularity)).toEqual([
      raw[0].triangularity,
      NaN,
      NaN,
      raw[3].triangularity,
    ]);
  });

  it("sets aside the epoch that holds a lone transient, and not the next", async () => {
    // Smoothed, so that it has as little fast power as anaesthetised EEG.
    const x = alphaNoise(120, 3).map((value, i, all) => (value + (all[i - 1] ?? value)) / 2);
    for (let i = -8; i <= 8; i++) x[128 * 78 + 64 + i] += 400 * Math.exp(-((i / 1.4) ** 2));
    expect(reasonsOf(await epochsOf(x))).toEqual(["", "transient", ""]);
  });

  it.each([50, 60])("is not misled by %d Hz hum, unless raw", async (hertz) => {
    const [clean, hum] = [alphaNoise(40, 4), sine(hertz, 25, 40)];
    const humming = clean.map((value, i) => value + hum[i]);
    const [[truth], [notched], [raw]] = await Promise.all([
      epochsOf(clean),
      epochsOf(humming),
      epochsOf(humming, { raw: true }),
    ]);
    expect(Math.abs(notched.triangularity - truth.triangularity)).toBeLessThan(0.05);
    expect(truth.triangularity - raw.triangularity).toBeGreaterThan(0.3);
  });

  it("has no values for a flat line or too low a rate, even raw", async () => {
    expect(reasonsOf(await epochsOf(new Float64Array(5120), { raw: true }))).toEqual(["flat"]);
    expect(reasonsOf(await epochsOf(alphaNoise(25, 1), { raw: true }, 40))).toEqual(["low rate", "low rate"]);
  });
});

describe("eeg-depth shape", () => {
  const cwd = scratchFolder();
  const shape = (...args) => eegDepth(["shape", ...args], { cwd });
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  mkdirSync(join(cwd, "ward/deep"), { recursive: true });
  writeFileSync(join(cwd, "ward/a.edf"), edfOf({ Fp1: troubled(), "<i>Fp2": alphaNoise(190, 9) }));
  writeFileSync(join(cwd, "ward/deep/b.edf"), edfOf({ EEG: alphaNoise(80, 3) }));
  writeFileSync(join(cwd, "short.edf"), edfOf({ EEG: alphaNoise(39, 3) }));
  writeFileSync(join(cwd, "foreign.edf"), "This is no recording.");

  it("prints a row for each whole epoch, and with --raw a value in each", async () => {
    const { stdout, stderr, status } = shape("ward/a.edf", "--channels", "fp1", "--raw");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout.split("\n")[0]).toBe(
      "recording,channel,time_s,triangularity,triangularity_iqr,extrema,alpha_frequency,rise_decay,peak_trough,reason",
    );
    const rows = rowsOf(stdout);
    expect(rows.map((row) => `${row.recording} ${row.channel} ${row.time_s}`)).toEqual(
      [40, 80, 120, 160].map((time) => `a Fp1 ${time}`),
    );
    const epochs = await shapeEpochs(await openRecording(readFileSync(join(cwd, "ward/a.edf"))), 0, { raw: true });
    const column = (all) => all.map(({ triangularity }) => Number(triangularity));
    expectClose(column(rows), column(epochs), { relative: 1e-6 });
  });

  it("leaves a screened epoch empty, with its reason", () => {
    const [, dead] = rowsOf(shape("ward/a.edf").stdout);
    expect(dead).toMatchObject({ time_s: "80", triangularity: "", extrema: "", reason: "dead line" });
  });

  it("takes folders, on any number of threads, and goes on past a bad file", () => {
    const [one, two] = ["1", "2"].map((threads) => shape("foreign.edf", "ward", "missing.edf", "--threads", threads));
    expect(one.status).toBe(1);
    expect(one.stderr).toMatch(/missing\.edf does not exist/);
    expect(one.stderr).toMatch(/error: .*foreign\.edf/);
    expect(rowsOf(one.stdout).map(({ recording }) => recording)).toEqual([...Array(8).fill("a"), "deep/b", "deep/b"]);
    expect(two.stdout).toBe(one.stdout);
  });

  it("warns of a recording shorter than an epoch", () => {
    const { stdout, stderr, status } = shape("short.edf");
    expect([status, rowsOf(stdout)]).toEqual([0, []]);
    expect(stderr).toMatch(/40 s .* 39 s/);
  });

  it("reads text at a given rate, and says so when a wrong unit spoils the screening", () => {
    writeFileSync(
      join(cwd, "volts.csv"),
      `Fp1\n${alphaNoise(130, 3)
        .map((value) => value / 1e6)
        .join("\n")}\n`,
    );
    const [right, wrong] = ["V", "uV"].map((unit) => shape("volts.csv", "--rate", "128", "--unit", unit));
    expect([right.stderr, reasonsOf(rowsOf(right.stdout))]).toEqual(["", ["", "", ""]]);
    expect(wrong.stderr).toMatch(/may be in V.*No epoch could be measured/s);
  });

  it("writes Parquet, with the columns of the reconstructions and the baseline", async () => {
    expect(shape("ward", "--reconstruct", "--surrogates", "2", "--out", "all.parquet").status).toBe(0);
    const rows = await parquetReadObjects({ file: Uint8Array.from(readFileSync(join(cwd, "all.parquet"))).buffer });
    expect(rows).toHaveLength(10);
    expect(rows[2]).toMatchObject({ reason: "suppression", triangularity: null, beta_ratio_square: null });
    expect(rows[0].beta_ratio_square).toBeGreaterThan(rows[0].beta_ratio_sawtooth);
    expect(rows[0].triangularity_baseline).toBeGreaterThan(0.2);
  });

  it("writes a report that keeps labels as text and names failures, beside the same table", () => {
    const { stdout } = shape("ward", "foreign.edf", "--report", "shape.html");
    expect(stdout).toBe(shape("ward").stdout);
    const page = read("shape.html");
    expect(page).toContain("Epochs set aside: dead line, 1; suppression, 1.");
    expect(page).toContain("foreign.edf");
    expect(page).toContain("&#60;i&#62;Fp2");
    expect(page).not.toContain("<i>Fp2");
    expect(page.match(/<script[^>]* data-chart="plot"/g)).toHaveLength(3 * 8);
  });

  it("loses no file", () => {
    writeFileSync(join(cwd, "kept.csv"), "kept");
    expect(shape("ward", "--out", "kept.csv").status).toBe(2);
    expect(shape("ward", "--report", "kept.csv")).toMatchObject({ status: 2, stdout: "" });
    expect(shape("foreign.edf", "--out", "kept.csv", "--report", "none.html", "--force").status).toBe(1);
    expect(shape("ward", "--report", "ward/a.edf", "--force").stderr).toMatch(/is an input/);
    expect([read("kept.csv"), existsSync(join(cwd, "none.html"))]).toEqual(["kept", false]);
  });

  it.each([[["--surrogates", "1.5"]], [["--reference", "middle"]], [["--rate", "0"]], [["--out", "x.xlsx"]]])(
    "calls %s a wrong call",
    (args) => expect(shape("ward", ...args)).toMatchObject({ status: 2, stdout: "" }),
  );
});
