// How near a live scorer that is restarted, with some signal replayed, comes to one that never stopped.
import { score } from "../../sdk/scoring/scorer.js";
import { code, percent, table } from "../page-parts.js";
import type { Case } from "./cases.js";

const FIRST_RESTART_SECONDS = 1800;
const RESTART_EVERY_SECONDS = 900;
const COMPARED_SECONDS = 60;
const REPLAYS_MINUTES = [2, 5, 10, 25];
/** A value has rejoined if it is within this share of the unbroken run's, or both are empty. */
const NEAR = 0.01;
const LISTED = ["depth", "state_entropy", "response_entropy"];

/** For each default column, the unbroken run's values and the restarted scorer's, in pairs. */
function afterRestarts(cases: Case[], replayed: number): Map<string, [number, number][]> {
  const pairs = new Map<string, [number, number][]>();
  for (const { samples, sampleRate, columns, bis } of cases) {
    for (let at = FIRST_RESTART_SECONDS; at + COMPARED_SECONDS < bis.length; at += RESTART_EVERY_SECONDS) {
      const startTime = at - replayed;
      // One second more, for the resampler.
      const part = samples.subarray(startTime * sampleRate, (at + COMPARED_SECONDS + 1) * sampleRate);
      for (const [name, again] of Object.entries(score(part, { sampleRate, startTime }).columns)) {
        const list = pairs.get(name) ?? [];
        for (let row = 0; row < COMPARED_SECONDS; row++) list.push([columns[name][at + row], again[replayed + row]]);
        pairs.set(name, list);
      }
    }
  }
  return pairs;
}

function shareRejoined(pairs: [number, number][]): number {
  const near = pairs.filter(([old, again]) => Object.is(old, again) || Math.abs(old - again) <= NEAR * Math.abs(old));
  return near.length / pairs.length;
}

export function restarts(cases: Case[]): string {
  const rows = REPLAYS_MINUTES.map((minutes) => {
    const pairs = afterRestarts(cases, 60 * minutes);
    const others = [...pairs.keys()].filter((name) => !LISTED.includes(name));
    const shares = [...LISTED.map((name) => [name]), others].map((names) =>
      Math.min(...names.map((name) => shareRejoined(pairs.get(name) ?? []))),
    );
    const farthest = Math.max(...(pairs.get("depth") ?? []).map(([old, again]) => Math.abs(old - again) || 0));
    return [`${minutes} min`, ...shares.map((share) => percent(share)), farthest.toFixed(1)];
  });
  return table(["Replay", ...LISTED.map(code), "Worst other default column", "Largest change of `depth`"], rows);
}
