// Joins a wave's records into stretches without a break.
//
// A record is stamped when it reaches the recorder, so its time can jitter by several samples. Jitter moves the lag of the
// stamps behind the samples up and down, and only a true gap or overlap moves it for good.

/** Records that follow on from each other. Their samples lie side by side from byte `start` of the track's. */
export interface Stretch<Scaling> {
  time: number;
  count: number;
  start: number;
  scaling: Scaling;
}

/** Records whose stamps agree to half a sample. `lag` is in samples. */
interface Steady<Scaling> extends Stretch<Scaling> {
  records: number;
  lag: number;
}

/** So many records on each side show whether a change of lag lasts. By chance, 16 all lie above 16 once in 10⁸ times. */
const REACH_RECORDS = 16;
/** No stamp is later than this, in seconds. */
const MOST_JITTER = 0.5;
const BATCH = 256;

export class StretchJoiner<Scaling> {
  readonly stretches: Stretch<Scaling>[] = [];
  private readonly recent: Steady<Scaling>[] = [];
  /** How many of `recent` are in `stretches`, and are kept only to be looked back at. */
  private judged = 0;

  constructor(private readonly sampleRate: number) {}

  add(time: number, count: number, start: number, scaling: Scaling): void {
    const { recent, sampleRate } = this;
    const last = recent.at(-1);
    if (last?.scaling === scaling && Math.abs((time - last.time) * sampleRate - last.count) <= 0.5) {
      last.count += count;
      last.records++;
    } else {
      const lag = last ? last.lag + (time - last.time) * sampleRate - last.count : 0;
      recent.push({ time, count, start, scaling, records: 1, lag });
    }
    if (recent.length < BATCH) return;
    this.judge(BATCH - REACH_RECORDS);
    this.judged -= recent.splice(0, BATCH - 2 * REACH_RECORDS).length;
  }

  end(): void {
    this.judge(this.recent.length);
  }

  /** Whether there is a break before number `k`, whatever the records around it show. */
  private isBreak(k: number): boolean {
    const before = this.recent[k - 1];
    const after = this.recent[k];
    if (!before || !after || before.scaling !== after.scaling) return true;
    const isOutOfOrder = after.time < before.time - before.count / before.records / this.sampleRate / 2;
    return isOutOfOrder || Math.abs(after.lag - before.lag) > MOST_JITTER * this.sampleRate;
  }

  /** The lag of each record from number `k` on, in `direction`, as far as the next break. */
  private lagsFrom(k: number, direction: 1 | -1): number[] {
    const lags: number[] = [];
    for (let at = k; ; at += direction) {
      const { records, lag } = this.recent[at];
      for (let record = 0; record < records && lags.length < REACH_RECORDS; record++) lags.push(lag);
      if (lags.length === REACH_RECORDS || this.isBreak(direction > 0 ? at + 1 : at)) return lags;
    }
  }

  private isJitter(k: number): boolean {
    if (this.isBreak(k)) return false;
    const before = this.lagsFrom(k - 1, -1);
    const after = this.lagsFrom(k, 1);
    const moves = [before, after].flatMap((lags) => lags.slice(1).map((lag, i) => Math.abs(lag - lags[i])));
    const usualMove = moves.sort((a, b) => a - b)[moves.length >> 1] ?? 0;
    // A record that was lost is a gap, however many are.
    const margin = Math.max(0.5, Math.min(usualMove, this.recent[k].count / this.recent[k].records / 2));
    return Math.min(...after) - Math.max(...before) <= margin && Math.min(...before) - Math.max(...after) <= margin;
  }

  private judge(end: number): void {
    for (; this.judged < end; this.judged++) {
      const { time, count, start, scaling } = this.recent[this.judged];
      if (this.isJitter(this.judged)) this.stretches[this.stretches.length - 1].count += count;
      else this.stretches.push({ time, count, start, scaling });
    }
  }
}
