import { noise } from "../support/signals.js";

/** 40 s of a 10 Hz wave at 500 Hz. */
export const wave = (form) => Float64Array.from({ length: 20_000 }, (_, i) => form((2 * Math.PI * i) / 50, i));

/** Linear noise at 128 Hz, in µV: a resonance at 10 Hz on a spectrum that falls with frequency. */
export function alphaNoise(seconds: number, seed: number) {
  const [drive, background] = [noise(128 * seconds, seed), noise(128 * seconds, 7919 * seed)];
  let [last, before, slow] = [0, 0, 0];
  return drive.map((value, i) => {
    [last, before] = [1.9 * Math.cos((2 * Math.PI * 10) / 128) * last - 0.9025 * before + 5 * value, last];
    slow = 0.95 * slow + 14 * background[i];
    return last + slow;
  });
}

/** The rows of CSV that has no quoted cell, as objects. */
export function rowsOf(csv: string) {
  const [header, ...rows] = csv
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, place) => [name, row[place]])));
}
