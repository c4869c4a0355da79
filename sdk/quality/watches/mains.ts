import { cos } from "../../../bindings/math.js";
import type { Feed } from "../../engine/feed.js";
import type { Stages } from "../../engine/signal.js";
import { CONDITIONED_TOP_HZ } from "../conditioning.js";

/** Mains lasts, so a look every so many seconds will do, and then one a second while it is seen. */
const INTERVAL = 32;
const SIGHTINGS = 5;
/** In µV, and in times the amplitude of the frequencies nearby. */
const LEAST_AMPLITUDE = 3;
const PROMINENCE = 4;

/** The amplitude at `cycles` a sample, by Goertzel's rule on the differences, which hold no offset. */
function amplitudeAt(samples: Float64Array, cycles: number): number {
  const twiceCosine = 2 * cos(2 * Math.PI * cycles);
  let last = 0;
  let before = 0;
  for (let i = 1; i < samples.length; i++) {
    const next = samples[i] - samples[i - 1] - before + twiceCosine * last;
    before = last;
    last = next;
  }
  const power = last * last + before * before - twiceCosine * last * before;
  return (2 * Math.sqrt(power / (2 - twiceCosine))) / samples.length;
}

/** Warns of a lasting hum at 50 or 60 Hz in the channel's own samples. */
export function watchMains(signal: Stages, feed: Feed): void {
  const rate = feed.sampleRate;
  // Slower recordings would show mains among the EEG's own rhythms.
  if (rate < 2 * CONDITIONED_TOP_HZ) return;
  signal.derive("mains watch", 0, () => {
    const lines = [50, 60].map((hertz) => ({ hertz, seen: 0 }));
    let warned = false;

    function look(row: number): void {
      const second = signal.elapsed + row;
      const samples = feed.load(feed.startOf(second), feed.startOf(second + 1)).view();
      for (const line of lines) {
        const at = (offset: number): number => amplitudeAt(samples, (line.hertz + offset) / rate);
        const amplitude = at(0);
        const hums = amplitude >= LEAST_AMPLITUDE && amplitude > (PROMINENCE * (at(-4) + at(-3) + at(3))) / 3;
        line.seen = hums ? line.seen + 1 : 0;
        if (line.seen < SIGHTINGS) continue;
        const folded = rate - line.hertz;
        const effect =
          folded < CONDITIONED_TOP_HZ + 2
            ? `At this sample rate it appears at ${+folded.toFixed(1)} Hz, where it cannot be filtered out and passes for muscle.`
            : "It is filtered out, but often means a poor electrode contact.";
        const found = `${line.hertz} Hz mains of about ${+amplitude.toPrecision(2)} µV, at ${signal.timeOf(row)} s`;
        signal.warn("mains", `The signal holds ${found}. ${effect}`, row);
        warned = true;
      }
    }

    return (_, count) => {
      for (let row = 0; row < count && !warned; row++) {
        if ((signal.elapsed + row) % INTERVAL === 0 || lines[0].seen + lines[1].seen > 0) look(row);
      }
    };
  });
}
