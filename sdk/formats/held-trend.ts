// Readings at irregular times, such as a monitor's numbers, as a trend of one sample a second.
import type { StoredChannel } from "./reader.js";
import { firstWhere } from "./runs.js";

/** A reading stands no longer than this, however rare the readings are. */
const LONGEST_HOLD_SECONDS = 600;
/** A pause of up to this many usual intervals is jitter or one dropped reading. A longer one is a gap. */
const TOLERATED_INTERVALS = 2.5;

function usualInterval(seconds: readonly number[]): number {
  const steps = Float64Array.from(seconds.slice(1), (second, i) => second - seconds[i]).filter((step) => step > 0);
  return Math.min(steps.sort()[(steps.length - 1) >> 1] ?? 1, LONGEST_HOLD_SECONDS);
}

/** `times` are seconds from the start, in any order. A reading counts from the second that it falls in. */
export function heldTrend(
  label: string,
  unit: string,
  times: readonly number[],
  values: readonly number[],
): StoredChannel {
  const order = [...times.keys()].filter((i) => times[i] > -1).sort((a, b) => times[a] - times[b]);
  const starts = order.map((i) => Math.max(0, Math.floor(times[i] + 1e-3)));
  const usual = usualInterval(starts);
  const endOf = (i: number): number =>
    starts[i + 1] - starts[i] <= TOLERATED_INTERVALS * usual ? starts[i + 1] : starts[i] + usual;

  async function read(first: number, count: number): Promise<Float64Array> {
    const samples = new Float64Array(count).fill(NaN);
    const from = firstWhere(starts.length, (i) => endOf(i) > first);
    for (let i = from; starts[i] < first + count; i++) {
      samples.fill(values[order[i]], Math.max(0, starts[i] - first), endOf(i) - first);
    }
    return samples;
  }

  const sampleCount = starts.length > 0 ? endOf(starts.length - 1) : 0;
  return {
    label,
    unit,
    kind: "trend",
    sampleRate: 1,
    sampleCount,
    storedCount: Math.min(sampleCount, starts.length),
    read,
  };
}
