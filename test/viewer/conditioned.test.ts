import { expect, test } from "vitest";
import { decibelsOf, NO_LEVEL } from "../../sdk/report/timeline.js";
import { readConditioned, readFineSpectra } from "../../sdk/viewer/conditioned.js";

const sine = (hertz: number, time: number) => Math.sin(2 * Math.PI * hertz * time);

function recordingOf(sampleRate: number, signal: (time: number) => number) {
  const samples = Float64Array.from({ length: 100 * sampleRate }, (_, i) => signal(i / sampleRate));
  return {
    channels: [{ sampleRate }],
    read: async (_, { start, end }) => samples.slice(Math.ceil(start * sampleRate), Math.ceil(end * sampleRate)),
  };
}

test.each([125, 128, 500])("at %d Hz, offset and mains go, and the EEG stays in its place", async (rate) => {
  const recording = recordingOf(rate, (time) => 20_000 + 40 * sine(4, time) + 300 * sine(50, time));
  const { start, sampleRate, samples } = await readConditioned(recording, 0, { start: 50, end: 60 });
  expect([start, sampleRate, samples.length]).toEqual([50, 128, 1280]);
  // The two filters turn a wave of 4 Hz by about a tenth of a radian.
  expect(Math.max(...samples.map((x, i) => Math.abs(x - 40 * sine(4, 50 + i / 128))))).toBeLessThan(6);
});

test("a gap, and what lies outside the recording, stay empty and harm nothing beside them", async () => {
  const recording = recordingOf(250, (time) => (time >= 2 && time < 3 ? NaN : 5000 + 40 * sine(4, time)));
  const { samples } = await readConditioned(recording, 0, { start: -1, end: 5 });
  const seconds = [0, 1, 2, 3, 4, 5].map((second) => samples.subarray(128 * second, 128 * (second + 1)));
  expect(seconds.map((second) => second.filter(Number.isNaN).length)).toEqual([128, 0, 0, 128, 0, 0]);
  expect(Math.max(...seconds[4].map(Math.abs))).toBeLessThan(50);
  expect((await readConditioned(recording, 0, { start: 99, end: 109 })).samples.filter(Number.isFinite).length).toBe(
    128,
  );
});

test("fine spectra hold the signal's power, put a silence of 1.5 s where it is, and end at half the rate", async () => {
  const recording = recordingOf(64, (time) => (time >= 50 && time < 51.5 ? 0 : 20 * sine(10, time)));
  const { start, interval, frequencies, levels } = await readFineSpectra(recording, 0, { start: 30, end: 70 });
  const at = (time: number) =>
    levels.subarray(Math.floor((time - start) / interval) * frequencies.length).subarray(0, frequencies.length);
  const powerAt = (time: number) => at(time).reduce((sum, level) => sum + 10 ** (decibelsOf(level) / 10), 0);
  // A sine's power is half its squared amplitude, and half of that where half the window is silent.
  expect([40, 50, 50.75, 51.5].map((time) => Math.round(powerAt(time) / 25) * 25)).toEqual([200, 100, 0, 100]);
  expect(frequencies.filter((_, bin) => at(40)[bin] !== NO_LEVEL).at(-1)).toBe(32);
});
