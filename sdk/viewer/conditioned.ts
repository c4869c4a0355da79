// A stretch of a channel through the measures' own filters, and its spectra in fine steps. Nothing is set aside here:
// the reviewer wants to see the artefact too.
import { SectionFilter } from "../../bindings/filter.js";
import { RATE } from "../engine/signal.js";
import type { Recording } from "../formats/types.js";
import { CONDITIONED_TOP_HZ, conditioningSections } from "../quality/conditioning.js";
import { type Excerpt, levelOf, type Span, type Spectra } from "../report/timeline.js";
import { resample } from "../signal/filter/resample.js";
import { multitaperSpectrogram } from "../signal/spectral/multitaper.js";

/** In seconds. By then the high-pass has forgotten all but a thousandth of how it began. */
const WARM_UP = 10;
/** In seconds: more than the resampler looks ahead. */
const LOOK_AHEAD = 1;

function* runsWithoutGaps(samples: Float64Array): Generator<{ first: number; run: Float64Array }> {
  for (let first = 0, end = 0; end <= samples.length; end++) {
    if (Number.isFinite(samples[end])) continue;
    if (end > first) yield { first, run: samples.subarray(first, end) };
    first = end + 1;
  }
}

/** Exactly the samples from `start` to `end` at 128 Hz: NaN in gaps, and outside the recording. */
export async function readConditioned(recording: Recording, index: number, { start, end }: Span): Promise<Excerpt> {
  const { sampleRate } = recording.channels[index];
  const from = Math.max(0, Math.floor(start) - WARM_UP);
  const recorded = await recording.read(index, { start: from, end: Math.max(from, end + LOOK_AHEAD) });
  const firstWanted = Math.ceil(start * RATE);
  const samples = new Float32Array(Math.ceil(end * RATE) - firstWanted).fill(Number.NaN);
  const filter = new SectionFilter(conditioningSections());
  for (const { first, run } of runsWithoutGaps(recorded)) {
    const resampled = resample(run, { from: sampleRate, to: RATE });
    const firstSecond = resampled.subarray(0, RATE);
    filter.settle(firstSecond.reduce((sum, x) => sum + x, 0) / firstSecond.length);
    const place = Math.round((from + first / sampleRate) * RATE) - firstWanted;
    const inside = filter.run(resampled).subarray(Math.max(0, -place), Math.max(0, samples.length - place));
    if (inside.length > 0) samples.set(inside, Math.max(0, place));
  }
  return { start: firstWanted / RATE, sampleRate: RATE, samples };
}

/** In seconds. A suppression of half this length already dims a spectrum, and its bins are still 1 Hz apart. */
const FINE_WINDOW = 1;
/** Two tapers: the fewest that calm the picture, at a resolution of 3 Hz. */
const TIME_BANDWIDTH = 1.5;
/** In seconds. Finer steps would show nothing new. */
const FINEST_STEP = 1 / 8;
/** About one for each pixel of a wide screen. */
const MOST_SPECTRA = 2400;

/** Each spectrum stands at the middle of its window, so that a stripe lies over the suppression that made it. */
export async function readFineSpectra(recording: Recording, index: number, { start, end }: Span): Promise<Spectra> {
  const step = FINEST_STEP * Math.ceil((end - start) / MOST_SPECTRA / FINEST_STEP);
  // On a fixed grid, so that panning does not shimmer.
  const firstMiddle = Math.floor(start / step) * step;
  const span = { start: firstMiddle - FINE_WINDOW / 2, end: end + step + FINE_WINDOW / 2 };
  const { samples } = await readConditioned(recording, index, span);
  const { frequencies, power } = multitaperSpectrogram(samples, {
    sampleRate: RATE,
    window: FINE_WINDOW,
    step,
    timeBandwidth: TIME_BANDWIDTH,
    maxFrequency: CONDITIONED_TOP_HZ,
  });
  const highest = recording.channels[index].sampleRate / 2;
  const levels = new Uint8Array(power.length).map((_, cell) =>
    levelOf(frequencies[cell % frequencies.length] <= highest ? power[cell] : Number.NaN),
  );
  return { start: firstMiddle - step / 2, interval: step, frequencies: [...frequencies], levels };
}
