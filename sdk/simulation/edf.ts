import { createEdfWriter, type EdfChannelPlan } from "../formats/edf/write.js";
import { planCourse, STAGES } from "./course.js";
import { checkSimulationOptions, type SimulationOptions, simulateSeconds } from "./simulate.js";

const PIECE_SAMPLES = 1 << 17;

const TRENDS: readonly EdfChannelPlan[] = [
  { label: "EtSevo", unit: "%", sampleRate: 1, range: [0, 10], digitalRange: [0, 10_000] },
  { label: "Stage", unit: "", sampleRate: 1, range: [0, 100], digitalRange: [0, 100] },
];

function* encode(options: Required<SimulationOptions>): Generator<Uint8Array> {
  const { seed, duration, sampleRate, channels } = options;
  const course = planCourse(duration);
  const eegPlans = Array.from({ length: channels }, (_, channel): EdfChannelPlan => {
    return { label: `SyntheticEEG${channel + 1}`, unit: "uV", sampleRate, range: [-500, 500] };
  });
  const writer = createEdfWriter({
    channels: [...eegPlans, ...TRENDS],
    records: duration,
    note: `SYNTHETIC_not_a_patient eeg-depth_simulate seed_${seed}`,
    annotations: course.stages.map(({ stage, onset, duration }) => ({ onset, duration, text: stage })),
  });
  yield writer.header;

  const stageCodes = new Uint8Array(duration);
  for (const { stage, onset } of course.stages) stageCodes.fill(STAGES.indexOf(stage), onset);
  const pieceSeconds = Math.ceil(PIECE_SAMPLES / (sampleRate * channels));
  const piece = eegPlans.map(() => new Float64Array(pieceSeconds * sampleRate));
  let [start, end] = [0, 0];
  for (const second of simulateSeconds(options, course)) {
    for (const [channel, samples] of second.entries()) piece[channel].set(samples, (end - start) * sampleRate);
    if (++end - start < pieceSeconds && end < duration) continue;
    const eeg = piece.map((samples) => samples.subarray(0, (end - start) * sampleRate));
    yield writer.encode([...eeg, course.endTidal.subarray(start, end), stageCodes.subarray(start, end)]);
    start = end;
  }
}

/**
 * The anaesthetic of `simulate` as the pieces of an EDF+ file, made as they are asked for. The trend `EtSevo` holds the
 * end-tidal agent; the trend `Stage` and the annotations hold the true stage. Pass the pieces to `writeFile` of
 * `node:fs/promises`, or spread them into a Blob.
 */
export function simulateEdf(options?: SimulationOptions): Generator<Uint8Array> {
  return encode(checkSimulationOptions(options));
}
