// Fills the short gaps that lost packets leave, so that one does not void its second.
//
// A straight line will not do: it takes fast activity from waking EEG, and chops mains into noise of every frequency.
// So a gap is predicted from the second before it, by an autoregression, and bent to meet the sample after it.

const LONGEST_GAP_SECONDS = 0.05;
/** The signal that a prediction is fitted to, in seconds: at most, and at least. */
const HISTORY_SECONDS = 1;
const LEAST_HISTORY_SECONDS = 0.1;
/** The model looks back this far, in seconds, which is over one cycle of alpha. */
const MEMORY_SECONDS = 0.125;
/** In samples. They bound the work at high rates. */
const MOST_HISTORY = 1024;
const HIGHEST_ORDER = 32;
/** No gap is bridged while more than this share of the history was bridged itself. */
const MOST_BRIDGED = 0.5;

/** Burg's method. Returns a, with a[0] = 1, such that Σ a[j] x[n - j] is least. */
function autoregression(x: readonly number[], order: number): number[] {
  const forward = Float64Array.from(x);
  const backward = forward.slice();
  let a = [1];
  for (let m = 1; m <= order; m++) {
    let cross = 0;
    let power = 0;
    for (let i = m; i < x.length; i++) {
      cross += forward[i] * backward[i - 1];
      power += forward[i] * forward[i] + backward[i - 1] * backward[i - 1];
    }
    const reflection = power > 0 ? (-2 * cross) / power : 0;
    for (let i = x.length - 1; i >= m; i--) {
      backward[i] = backward[i - 1] + reflection * forward[i];
      forward[i] += reflection * backward[i - 1];
    }
    a = [...a, 0].map((value, j, longer) => value + reflection * longer[m - j]);
  }
  return a;
}

/** Fills `samples[from..to)` from those since `since` and the one at `to`. */
function predict(samples: Float64Array, since: number, from: number, to: number, order: number): void {
  const history = Array.from(samples.subarray(since, from));
  const mean = history.reduce((sum, value) => sum + value) / history.length;
  const x = history.map((value) => value - mean);
  const a = autoregression(x, Math.min(order, history.length >> 1));
  const next = (values: readonly number[]): number =>
    a.reduce((sum, weight, j) => (j > 0 && j <= values.length ? sum - weight * values[values.length - j] : sum), 0);
  const length = to - from;
  // How one surprise runs on through the samples after it.
  const response = [1];
  for (let k = 0; k <= length; k++) {
    x.push(next(x));
    response.push(next(response));
  }
  // Each error goes with the last one, which is known, by as much as they share.
  function shared(k: number): number {
    let sum = 0;
    for (let j = 0; j <= k; j++) sum += response[j] * response[j + length - k];
    return sum;
  }
  const error = (samples[to] - mean - x[x.length - 1]) / shared(length);
  for (let k = 0; k < length; k++) samples[from + k] = mean + x[history.length + k] + error * shared(k);
}

/** Summing is several times faster than `includes`. */
function mayHoldGap(x: Float64Array, from: number, to: number): boolean {
  let sum = 0;
  let i = from;
  for (; i + 8 <= to; i += 8) sum += x[i] + x[i + 1] + x[i + 2] + x[i + 3] + x[i + 4] + x[i + 5] + x[i + 6] + x[i + 7];
  for (; i < to; i++) sum += x[i];
  return Number.isNaN(sum);
}

/** Positions are the numbers of samples in the whole signal. */
export class Bridge {
  /** In samples: the longest gap, and how far back a push may read. */
  readonly longest: number;
  readonly reach: number;
  gaps = 0;
  samples = 0;
  private readonly history: number;
  /** Where the gap that is still open began, or Infinity. */
  private openSince = Infinity;
  private unbrokenSince = 0;
  private recent: { from: number; to: number }[] = [];

  constructor(private readonly sampleRate: number) {
    this.longest = Math.min(MOST_HISTORY, Math.floor(LONGEST_GAP_SECONDS * sampleRate + 1e-6));
    this.history = Math.min(MOST_HISTORY, Math.ceil(HISTORY_SECONDS * sampleRate));
    this.reach = this.history + this.longest;
  }

  /** Of `received` samples, how many will not change any more. */
  settled(received: number): number {
    return received - this.openSince <= this.longest ? Math.min(received, this.openSince) : received;
  }

  /** Takes in the samples `from` up to `to`. The first of `buffer` is number `offset`. */
  push(buffer: Float64Array, offset: number, from: number, to: number): void {
    if (this.openSince === Infinity && !mayHoldGap(buffer, from - offset, to - offset)) return;
    for (let i = from; i < to; i++) {
      if (Number.isNaN(buffer[i - offset])) this.openSince = Math.min(this.openSince, i);
      else if (this.openSince < i) {
        if (!this.close(buffer, offset, this.openSince, i)) this.unbrokenSince = i;
        this.openSince = Infinity;
      }
    }
  }

  private close(buffer: Float64Array, offset: number, from: number, to: number): boolean {
    const { sampleRate, history } = this;
    const since = Math.max(this.unbrokenSince, from - history);
    if (to - from > this.longest || from - since < Math.min(history, LEAST_HISTORY_SECONDS * sampleRate)) return false;
    this.recent = this.recent.filter((gap) => gap.to > since);
    if (this.recent.reduce((sum, gap) => sum + gap.to - gap.from, 0) > MOST_BRIDGED * history) return false;
    predict(
      buffer,
      since - offset,
      from - offset,
      to - offset,
      Math.min(HIGHEST_ORDER, Math.ceil(MEMORY_SECONDS * sampleRate)),
    );
    this.recent.push({ from, to });
    this.gaps++;
    this.samples += to - from;
    return true;
  }
}
