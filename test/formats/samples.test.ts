// Every sample file against what other readers (EDFlib, edfio, MNE, wfdb-python, vitaldb) made of it.
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { openRecording, selectChannels } from "../../sdk/entries/node.js";
import { expectClose } from "../support/close.js";
import { describeWith, sharedData } from "../support/needs.js";

const listing = sharedData("formats/expected.json");
const expected = existsSync(listing) ? JSON.parse(readFileSync(listing, "utf8")).files : {};
const open = (file, options?) => openRecording(sharedData(`formats/${file}`), options);

/** Where the listing itself says that its reader is wrong. */
const CORRECTED = {
  "synthetic/bis_gap_packed_by_vitaldb.vital": () => expected["synthetic/bis_gap.vital"],
  "derived/dead_channel_dmin_eq_dmax.edf": (entry) => ({ ...entry, channels: entry.channels.slice(0, 6) }),
};

const WARNINGS = {
  "EDF.jl/test_uneven_samp.edf": ["bad-date", "stray-bytes"],
  "derived/dead_channel_dmin_eq_dmax.edf": ["unusable-channel"],
  "derived/nrec_minus1.edf": ["record-count"],
  "derived/nrec_zero.edf": ["record-count"],
  "derived/truncated_last_record.edf": ["cut-file"],
  "derived/unit_blank.edf": ["no-unit"],
  "mne-python/test.edf": ["out-of-range"],
  "synthetic/bis_gap.vital": ["gaps"],
  "synthetic/bis_gap_cut.vital": ["cut-file", "gaps"],
};

const present = (samples) => samples.filter((value) => !Number.isNaN(value));

function moments(values) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  return [mean, Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length)];
}

function expectChannel(channel, samples, wanted) {
  expect(channel.label).toBe(wanted.label);
  expect(channel.sampleRate).toBeCloseTo(wanted.rate, 6);
  expect(samples.length).toBe(wanted.n);
  const values = present(samples);
  expect(samples.length - values.length, `${wanted.label}: missing`).toBe(wanted.n_missing ?? 0);
  const [mean, std] = moments(values);
  const tolerance = { absolute: 1e-6 * (wanted.std + 1e-3), relative: 1e-6 };
  // MNE takes micro-units to whole ones in the channels that it does not hold to be EEG.
  const factor = wanted.values_in === "native" && /^[µu][VS]$/.test(channel.unit) ? 1e-6 : 1;
  expectClose(
    [...samples.slice(0, 5), mean, std].map((value) => value * factor),
    [...wanted.first5, wanted.mean, wanted.std],
    tolerance,
    wanted.label,
  );
}

describeWith(["shared"], "sample files", () => {
  const files = Object.keys(expected).filter((file) => /\.(edf|bdf|vhdr|hea|vital|r2a)$/.test(file));

  test.each(Object.keys(expected).filter((file) => file.startsWith("openbci/")))("%s", async (file) => {
    const recording = await open(file);
    expect([selectChannels(recording), recording.warnings]).toEqual([[0, 1, 2, 3, 4, 5, 6, 7], []]);
    for (const [index, wanted] of expected[file].channels.entries()) {
      expectChannel(recording.channels[index], await recording.read(index), {
        ...wanted,
        label: `EXG Channel ${index}`,
      });
    }
    await recording.close();
  });

  test.each(Object.keys(expected).filter((file) => /\.(mat|np[yz])$/.test(file)))("%s", async (file) => {
    const { sf, fs, ...arrays } = expected[file].variables;
    const [{ shape, first5_column_major: first5, mean, std }] = Object.values<typeof sf>(arrays);
    // Alone, so that a WFDB header beside it has no say.
    const recording = await openRecording(readFileSync(sharedData(`formats/${file}`)), {
      sampleRate: sf || fs ? undefined : 50,
    });
    const channels = await Promise.all(recording.channels.map((_, index) => recording.read(index)));
    const length = Math.max(...shape);
    expect([channels[0].length, recording.channels[0].sampleRate]).toEqual([length, (sf ?? fs)?.mean ?? 50]);
    const stored = (i) => (shape[0] === length ? channels[0][i] : channels[i % shape[0]][Math.floor(i / shape[0])]);
    const found = [...[0, 1, 2, 3, 4].map(stored), ...moments(channels.flatMap((samples) => Array.from(samples)))];
    expectClose(found, [...first5, mean, std], { relative: 1e-6 });
  });

  test("the induction's gaps lie where its time variable has them", async () => {
    const recording = await openRecording(sharedData("induction/propofol-induction.mat"));
    const samples = await recording.read(0);
    const gaps = samples.filter((value, i) => Number.isNaN(value) && !Number.isNaN(samples[i - 1]));
    expect([recording.channels[0].sampleRate, present(samples).length, gaps.length]).toEqual([1024, 361_026, 46]);
    await recording.close();
  });

  test("a surgery as published in MATLAB v7.3 equals its EDF", async () => {
    const original = await openRecording(sharedData("surgeries-original/case5.mat"), { sampleRate: 125 });
    const converted = await openRecording(sharedData("surgeries/case05.edf"));
    const range = { end: 2470 };
    expectClose(await original.read(0, range), await converted.read(0, range), { absolute: 1e-3 });
    const bis = (await original.read(1, range)).filter((_, second) => second % 5 === 0);
    expectClose(bis, await converted.read(1, range), { absolute: 1e-3 });
    await Promise.all([original.close(), converted.close()]);
  });

  test.each(files)("%s", async (file) => {
    const entry = CORRECTED[file]?.(expected[file]) ?? expected[file];
    const recording = await open(file);
    const listsTrends = !("bis_values" in entry || "spa_rows" in entry);
    const channels = recording.channels.filter(({ kind }) => listsTrends || kind !== "trend");
    expect(channels.length).toBe(entry.channels.length);
    for (const [index, wanted] of entry.channels.entries()) {
      expectChannel(channels[index], await recording.read(index), wanted);
    }
    // The other readers give a BDF file's triggers only as a channel.
    const annotations = (await recording.annotations()).filter(({ text }) => !text.startsWith("Trigger/"));
    // MNE drops the three markers that lie past the end of testv2's data.
    if ("annotations" in entry) expect(annotations.length).toBe(entry.annotations + (file.endsWith("v2.vhdr") ? 3 : 0));
    if (!listsTrends) {
      const bis = await recording.read(recording.channels.findIndex(({ label }) => /(^|\/)BIS$/.test(label)));
      expect(present(bis).length).toBe(entry.bis_values ?? entry.spa_rows_with_valid_bis);
    }
    expect([...new Set(recording.warnings.map(({ code }) => code))].sort()).toEqual(WARNINGS[file] ?? []);
    await recording.close();
  });

  test("a blank unit is never guessed", async () => {
    const recording = await open("derived/unit_blank.edf");
    expect(() => selectChannels(recording)).toThrow(expect.objectContaining({ code: "needs-unit" }));
    const told = await open("derived/unit_blank.edf", { unit: "mV" });
    expect((await told.read(0))[0]).toBeCloseTo(1000 * (await recording.read(0))[0], 6);
    await Promise.all([recording.close(), told.close()]);
  });

  test("the surgeries' -1 is no BIS", async () => {
    const recording = await openRecording(sharedData("surgeries/case21.edf"));
    const bis = await recording.read(1);
    expect(present(bis).length).toBeLessThan(bis.length);
    expect(Math.min(...present(bis))).toBeGreaterThanOrEqual(0);
    await recording.close();
  });
});
