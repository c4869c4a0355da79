// The mean wave around the beats of a train.

/** In samples: the wave runs from before the QRS complex to the end of the T wave. */
const BEFORE = 10;
export const AFTER = 54;
const LENGTH = BEFORE + AFTER;
/** What is left of the earlier beats' weight after each new one: a memory of about 30 beats. */
const MEMORY = 0.97;
/** In µV: a wave too small for a discharge, whatever its shape; and one that the heart seldom passes on the forehead. */
const SMALL = 30;
const LARGE = 52;
/** The beats that it takes for the EEG to average out of the shape. */
const BEATS_FOR_SHAPE = 5;
/** In samples from the beat: where its top may lie, and how far from that a QRS complex is down to NARROW of it. */
const TOP_REACH = 4;
const FLANK = 3;
const NARROW = 0.35;
/** In samples after the top, 60-160 ms: a spike's slow wave lies there, and the heart's ST segment stays near zero. */
const SEGMENT_START = 8;
const SEGMENT_END = 21;
/** In µV. */
const LEVEL_SEGMENT = 8;
/** A wave that has passed for a heartbeat may stray so much further, or the EEG in its mean would make it flicker. */
const LEEWAY = 1.3;

/** Adds `scale` times the cubic through four neighbours of `from`, at `shift` samples from each place, to `to`. */
function addShifted(
  from: Float64Array,
  shift: number,
  scale: number,
  to: Float64Array,
  first: number,
  end: number,
): void {
  const whole = Math.floor(shift);
  const t = shift - whole;
  const a = (-scale * t * (1 - t) * (2 - t)) / 6;
  const b = (scale * (1 + t) * (1 - t) * (2 - t)) / 2;
  const c = (scale * (1 + t) * t * (2 - t)) / 2;
  const d = (-scale * (1 + t) * t * (1 - t)) / 6;
  for (let i = first, j = first + whole; i < end; i++, j++) {
    to[i] += a * from[j - 1] + b * from[j] + c * from[j + 1] + d * from[j + 2];
  }
}

export class BeatShape {
  private beats = 0;
  private weight = 0;
  private readonly mean = new Float64Array(LENGTH);
  /** The mean less the line through its ends. */
  private readonly wave = new Float64Array(LENGTH);

  forget(): void {
    this.beats = this.weight = 0;
  }

  /** Takes in the beat at `place` of `samples`, which must reach AFTER + 2 samples further. */
  learn(samples: Float64Array, place: number, weight: number): void {
    const { mean, wave } = this;
    this.beats++;
    this.weight = MEMORY * this.weight + weight;
    const share = weight / this.weight;
    for (let i = 0; i < LENGTH; i++) mean[i] *= 1 - share;
    addShifted(samples, place - BEFORE, share, mean, 0, LENGTH);
    const slope = (mean[LENGTH - 1] - mean[0]) / (LENGTH - 1);
    for (let i = 0; i < LENGTH; i++) wave[i] = mean[i] - mean[0] - slope * i;
  }

  /** Takes the wave of a beat at `place` out of as much of `samples` as it reaches. */
  subtract(samples: Float64Array, place: number): void {
    const first = Math.max(0, Math.ceil(place) - BEFORE + 1);
    const end = Math.min(samples.length, Math.floor(place) + AFTER - 2);
    addShifted(this.wave, BEFORE - place, -1, samples, first, end);
  }

  /** The larger a wave is, the more it must be like a heartbeat to pass for one. */
  isHeartbeat(isSteady: boolean, wasHeartbeat: boolean): boolean {
    const { wave } = this;
    let top = BEFORE;
    for (let i = BEFORE - TOP_REACH; i <= BEFORE + TOP_REACH; i++) if (Math.abs(wave[i]) > Math.abs(wave[top])) top = i;
    const height = Math.abs(wave[top]);
    if (height < SMALL) return this.beats > 0;
    let segment = 0;
    for (let i = SEGMENT_START; i < SEGMENT_END; i++) segment += wave[top + i] / (SEGMENT_END - SEGMENT_START);
    const leeway = wasHeartbeat ? LEEWAY : 1;
    const isNarrow = (wave[top - FLANK] + wave[top + FLANK]) / (2 * wave[top]) < leeway * NARROW;
    const isLevel = this.beats >= BEATS_FOR_SHAPE && Math.abs(segment) < leeway * LEVEL_SEGMENT;
    return isLevel && isSteady && (height < LARGE || isNarrow);
  }
}
