import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { openRecording, score, simulate, simulateDischarges, simulateEdf, welch } from "../../sdk/entries/node.js";
import { median } from "../../sdk/signal/order-statistics.js";
import { expectClose } from "../support/close.js";
import { eegDepth, scratchFolder } from "../support/command.js";

const STAGES = [
  "awake",
  "induction",
  "maintenance",
  "monophasic",
  "spikes",
  "periodic discharges",
  "burst suppression",
  "emergence",
];

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe("simulate", () => {
  it("depends on the seed alone, and keeps its channels when more are asked for", () => {
    const [one, more, other] = [{}, { channels: 3 }, { seed: 2 }].map(
      (some) => simulate({ duration: 60, ...some }).eeg,
    );
    expect(more[0]).toEqual(one[0]);
    expect(more[1]).not.toEqual(one[0]);
    expect(other[0]).not.toEqual(one[0]);
  });

  it.each([60, 61, 997])("fills %d s with every stage in turn", (duration) => {
    const { stages, eeg, endTidal } = simulate({ duration, sampleRate: 100 });
    expect(stages.map(({ stage }) => stage)).toEqual([...STAGES, "awake"]);
    const ends = stages.map((span) => span.onset + span.duration);
    expect([0, ...ends]).toEqual([...stages.map(({ onset }) => onset), duration]);
    expect([eeg[0].length, endTidal.length]).toEqual([100 * duration, duration]);
    expect(eeg[0].every((value) => Math.abs(value) < 500)).toBe(true);
    expect(endTidal.every((value) => value >= 0 && value < 8)).toBe(true);
  });

  it("has an end-tidal agent that, delayed by a ke0 of 0.33 a minute, starts each stage at its concentration", () => {
    const { endTidal, stages } = simulate({ sampleRate: 100 });
    const effectSite = [0];
    for (const value of endTidal) effectSite.push(value + (effectSite.at(-1) - value) * Math.exp(-0.33 / 60));
    const atOnsets = stages.map(({ onset }) => effectSite[onset]);
    expectClose(atOnsets, [0, 0, 1.9, 2.5, 3.2, 3.7, 4.2, 4.2, 0.35], { absolute: 1e-6 });
  });

  it("has the same band powers at any rate", () => {
    const [slow, fast] = [100, 512].map((sampleRate) => {
      const maintenance = simulate({ duration: 1200, sampleRate }).eeg[0].subarray(180 * sampleRate, 490 * sampleRate);
      const { power } = welch(maintenance, { sampleRate, segmentLength: sampleRate });
      return [1, 4, 8, 13].map((low) => mean(power.subarray(low, low + 4)));
    });
    expectClose(fast, slow, { relative: 0.2 });
  });

  it("refuses what it cannot make", () => {
    expect(() => simulate({ duration: 59 })).toThrow(/duration.*60/);
    expect(() => simulateEdf({ sampleRate: 127.5 })).toThrow(/sampleRate/);
    expect(() => simulate({ duration: 86_400, channels: 64 })).toThrow(/simulateEdf/);
  });
});

describe.each([
  [1, 128],
  [2, 256],
])("the stages of seed %d at %d Hz, scored with the defaults", (seed, sampleRate) => {
  const { eeg, stages } = simulate({ seed, sampleRate });
  const { columns } = score(eeg[0], { sampleRate });
  const during = (name, column) => {
    const { onset, duration } = stages.find(({ stage }) => stage === name);
    return columns[column].subarray(onset + 60, onset + duration);
  };
  const typical = (name, column) => median(during(name, column));
  const flagged = (name, column) => mean(during(name, column).map((value) => Number(value === 1)));

  it("hold nothing that is taken for an artefact", () => {
    expect(mean(columns.artefact.map((code) => Number(code > 0)))).toBeLessThan(0.01);
  });

  it("slow down and grow from waking to maintenance", () => {
    expect(typical("awake", "sef95")).toBeGreaterThan(25);
    expect(typical("maintenance", "sef95")).toBeLessThan(15);
    expect(typical("maintenance", "power_alpha")).toBeGreaterThan(2 * typical("awake", "power_alpha"));
  });

  it.each(["state_entropy", "depth"])("read as awake, surgical and deep by %s", (column) => {
    expect(typical("awake", column)).toBeGreaterThan(78);
    expect(typical("maintenance", column)).toBeGreaterThan(30);
    expect(typical("maintenance", column)).toBeLessThan(60);
    expect(typical("burst suppression", column)).toBeLessThan(30);
  });

  it("are suppressed only in burst suppression", () => {
    for (const stage of STAGES.filter((name) => name !== "burst suppression")) {
      expect(Math.max(...during(stage, "bsr")), stage).toBeLessThan(2);
    }
    expect(Math.max(...during("burst suppression", "bsr"))).toBeGreaterThan(70);
  });

  it("raise the epileptiform flags where the waves are", () => {
    expect(flagged("maintenance", "monophasic")).toBeLessThan(0.08);
    expect(flagged("monophasic", "monophasic")).toBeGreaterThan(0.4);
    for (const stage of ["maintenance", "monophasic"]) expect(flagged(stage, "spike"), stage).toBeLessThan(0.05);
    for (const stage of ["spikes", "periodic discharges"]) expect(flagged(stage, "spike"), stage).toBeGreaterThan(0.6);
  });
});

describe("simulateDischarges", () => {
  it.each(["monophasic", "spikes", "periodic discharges"])(
    "gives %s of the amplitude asked for, with no offset",
    (pattern) => {
      const x = simulateDischarges(pattern, { sampleRate: 500, duration: 60, amplitude: 50 });
      expect(x).toHaveLength(30_000);
      expect(Math.abs(mean(x))).toBeLessThan(0.01);
      expect(Math.min(...x)).toBeLessThan(-45);
      expect(Math.min(...x)).toBeGreaterThan(-70);
    },
  );
});

describe("eeg-depth simulate", () => {
  const cwd = scratchFolder();
  const run = (...args) => eegDepth(["simulate", ...args], { cwd });

  it("writes the SDK's anaesthetic as EDF, marked as synthetic, with its agent and stages", async () => {
    const { status, stderr } = run("--out", "a.edf", "--duration", "10min", "--seed", "7", "--channels", "2");
    expect([status, stderr]).toEqual([0, expect.stringContaining("synthetic")]);
    const bytes = readFileSync(join(cwd, "a.edf"));
    expect(bytes.toString("latin1", 0, 256)).toMatch(/SYNTHETIC_not_a_patient.*seed_7/);

    const [recording, truth] = [await openRecording(bytes), simulate({ duration: 600, seed: 7, channels: 2 })];
    expect(recording.warnings).toEqual([]);
    expect(recording.channels.map(({ label, kind }) => `${label} ${kind}`)).toEqual([
      "SyntheticEEG1 eeg",
      "SyntheticEEG2 eeg",
      "EtSevo trend",
      "Stage trend",
    ]);
    expectClose(await recording.read(1), truth.eeg[1], { absolute: 0.008 });
    expectClose(await recording.read(2), truth.endTidal, { absolute: 0.00051 });
    const codes = truth.stages.flatMap(({ stage, duration }) => Array(duration).fill(STAGES.indexOf(stage)));
    expect([...(await recording.read(3))]).toEqual(codes);
    expect(await recording.annotations()).toEqual(truth.stages.map(({ stage, ...span }) => ({ ...span, text: stage })));
  });

  it("replaces a file only with --force, and leaves none after a wrong call", () => {
    const write = (...args) => run("--out", "b.edf", "--duration", "60", ...args).status;
    const content = () => readFileSync(join(cwd, "b.edf")).toString("base64");
    expect([write("--rate", "0"), existsSync(join(cwd, "b.edf"))]).toEqual([2, false]);
    const [status, first] = [write(), content()];
    expect([status, write("--seed", "2"), content() === first]).toEqual([0, 2, true]);
    expect([write("--seed", "2", "--force"), content() === first]).toEqual([0, false]);
  });
});
