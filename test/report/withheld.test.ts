import { expect, test } from "vitest";
import { openRecording, resample, simulate } from "../../dist/index.js";
import { planTimeline } from "../../sdk/report/plan.js";
import { TimelineBuilder } from "../../sdk/report/timeline-builder.js";
import { whyMostlyWithheld, whyUnjudged, whyWithheld } from "../../sdk/report/withheld.js";
import { scoreChannel } from "../../sdk/scoring/channel.js";
import { edf } from "../formats/builders.js";

/** A simulated quarter of an hour, whose line is dead from 300 to 400 s. */
async function reasonsAt(sampleRate: number, alter = (eeg) => eeg) {
  const samples = resample(alter(simulate({ duration: 900, sampleRate: 128 }).eeg[0]), { from: 128, to: sampleRate });
  const digits = Array.from(samples.fill(0, 300 * sampleRate, 400 * sampleRate), (x: number) => Math.round(10 * x));
  const recording = await openRecording(edf([{ label: "EEG", perRecord: sampleRate, digits }]));
  const builder = new TimelineBuilder(await planTimeline(recording, 0, {}), {
    values: 900,
    spectra: 0,
    stretches: 900,
  });
  for await (const scores of scoreChannel(recording, 0)) builder.add(scores);
  const timeline = builder.finish();
  const why = (column: string, time: number) =>
    whyWithheld(
      timeline.series.find(({ name }) => name === column),
      timeline,
      time,
    );
  return { timeline, why };
}

test("every missing value has its own reason, and no other value has one", async () => {
  const { timeline, why } = await reasonsAt(128);
  expect(why("sef95", 19)).toBe("its window of 20 s is not yet full");
  expect(why("depth", 2)).toBe("too little signal so far");
  for (const column of ["depth", "sef95", "approx_entropy"])
    expect(why(column, 390)).toBe("too much artefact (dead line)");
  expect([why("sef95", 20), why("depth", 290), whyUnjudged(timeline, 280)]).toEqual([undefined, undefined, ""]);
  expect([why("spike", 40), whyUnjudged(timeline, 40)]).toEqual(["waking EEG or burst suppression", ""]);
  expect(whyUnjudged(timeline, 390)).toContain("dead line");
  const all = timeline.series.flatMap(({ name, values }) =>
    Array.from(values, (_, row) => `${name} ${row + 1} ${why(name, row + 1)}`),
  );
  expect(all.filter((text) => text.includes("not defined"))).toEqual([]);
});

test("a band that the recording lacks is named as the reason", async () => {
  const { timeline, why } = await reasonsAt(64);
  expect(whyMostlyWithheld(timeline, ["absent", "beta_ratio"])).toContain("band");
  expect(why("beta_ratio", 200)).toContain("band");
  expect(why("bsr", 399)).toContain("dead line");
});

test("so is a band that only a stretch lacks, and a depth that is in doubt without it", async () => {
  const narrowed = (eeg) => {
    eeg.set(resample(resample(eeg.slice(0, 250 * 128), { from: 128, to: 64 }), { from: 64, to: 128 }));
    return eeg;
  };
  const { timeline, why } = await reasonsAt(128, narrowed);
  expect([why("beta_ratio", 200), why("beta_ratio", 480)]).toEqual([expect.stringContaining("band"), undefined]);
  const [{ onset }] = timeline.lanes.find(({ kind }) => kind === "depth in doubt").stretches;
  expect(why("depth", onset + 1)).toBe("it could be waking or anaesthesia");
});
