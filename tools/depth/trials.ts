// The recordings and stand-ins on which depth is judged.
import { between, oneOf } from "../../sdk/analysis/calibration/draw.js";
import { createRandom } from "../../sdk/signal/random.js";
import { spikeWaves } from "../validation/stand-ins.js";
import { drawSpectrum, normal, OTHERS_ASLEEP, OTHERS_AWAKE } from "./other-monitors.js";
import { blinking, cut, decimated, lowPassed, maintenanceOf, matched, spliced, withAdded } from "./stand-ins.js";
import type { Device, Track } from "./tracks.js";

export interface Trial {
  name: string;
  tracks: Track[];
}

/** Readings from the first count as waking, and those under the second as anaesthesia. */
export const AWAKE_FROM = 88;
export const ASLEEP_UNDER = 60;
/** In seconds. Every surgery's induction is over by the first. */
const INDUCED_BY = 1500;
const STRETCH = 240;
/** In seconds: the time that depth is given to follow a sudden waking. */
const GRACE = 30;
const DRAWS = 4;
const SLOW_RATE = 63;

const where = (track: Track, keep: (reading: number) => boolean): Track => ({
  ...track,
  readings: track.readings.map((reading) => (keep(reading) ? reading : Number.NaN)),
});
const whileAwake = (track: Track): Track => where(track, (reading) => reading >= AWAKE_FROM);
const whileAsleep = (track: Track): Track => where(track, (reading) => reading < ASLEEP_UNDER);
const stated = (track: Track): Track => ({ ...track, filters: { lowpass: 30 } });

export function trialsOf(tracks: readonly Track[]): { awake: Trial[]; asleep: Trial[] } {
  const random = createRandom(2);
  const of = (device: Device, name = /./): Track[] =>
    tracks.filter((track) => track.device === device && name.test(track.name));
  const surgeries = of("surgeries");
  const beforeInduction = surgeries.map((track) => {
    const end = track.readings.subarray(0, INDUCED_BY).findLastIndex((reading) => reading >= AWAKE_FROM);
    return whileAwake(cut(track, 0, end + 1));
  });
  const resting = of("arithmetic", /rest.* (EEG )?Fp1$/);
  const eyes = [...of("blinking", /Fp1/), cut(of("surgeries", /case18/)[0], 55, 100)];
  const asOthersAwake = beforeInduction.map((track) =>
    matched(blinking(track, oneOf(random, eyes), 15), drawSpectrum(OTHERS_AWAKE, random)),
  );
  const stretches = (): Track[] => surgeries.map((track) => whileAsleep(maintenanceOf(track, STRETCH, random)));
  const asOthersAsleep = Array.from({ length: DRAWS }, stretches)
    .flat()
    .map((track) => matched(track, drawSpectrum(OTHERS_ASLEEP, random)));
  const noisy = (track: Track): Track => ({
    ...track,
    range: undefined,
    samples: track.samples.map((value) => value + 2 * normal(random)),
  });
  const asNoise = (track: Track): Track => ({ ...track, samples: track.samples.map(() => normal(random)) });
  const slow = (track: Track): Track => decimated(track, SLOW_RATE);
  return {
    awake: [
      { name: "Surgeries", tracks: surgeries.map(whileAwake) },
      { name: "Resting", tracks: resting },
      { name: "Fp1-F7", tracks: of("arithmetic", /rest.*Fp1-.*F7$/) },
      { name: "Low-passed", tracks: resting.map((track) => lowPassed(track, 30)) },
      {
        name: "Blinks added",
        tracks: resting.map((track) => blinking(track, oneOf(random, eyes), between(random, 25, 60))),
      },
      {
        name: "After anaesthesia",
        tracks: resting.map((track) => spliced(oneOf(random, asOthersAsleep), track, GRACE)),
      },
      { name: "Three amplifiers", tracks: [...of("blinking"), ...of("muse", /AF/), ...of("eyes open", /F4/)] },
      { name: "Induction", tracks: of("induction").map(whileAwake) },
      { name: "As other monitors", tracks: asOthersAwake },
      { name: "30 Hz low-pass", tracks: beforeInduction.map((track) => lowPassed(track, 30)) },
      { name: "The same, stated", tracks: beforeInduction.map((track) => stated(lowPassed(track, 30))) },
      { name: "63 Hz rate", tracks: [...asOthersAwake, ...resting].map(slow) },
    ],
    asleep: [
      { name: "Surgeries", tracks: surgeries.map(whileAsleep) },
      { name: "Induction", tracks: of("induction").map(whileAsleep) },
      { name: "As other monitors", tracks: asOthersAsleep },
      { name: "Their faintest", tracks: stretches().map((track) => matched(track, OTHERS_ASLEEP[0])) },
      {
        name: "Their spectra, synthetic",
        tracks: stretches().map((track) => matched(asNoise(track), drawSpectrum(OTHERS_ASLEEP, random))),
      },
      {
        name: "Spike-waves added",
        tracks: stretches().map((track) => withAdded(track, (length) => spikeWaves(length, random))),
      },
      { name: "2 µV noise", tracks: stretches().map(noisy) },
      { name: "30 Hz low-pass", tracks: stretches().map((track) => lowPassed(track, 30)) },
      { name: "63 Hz rate", tracks: asOthersAsleep.map(slow) },
    ],
  };
}
