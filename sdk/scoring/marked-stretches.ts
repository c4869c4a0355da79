import { EegDepthError } from "../errors/error.js";
import { selectChannels } from "../formats/montage.js";
import type { Recording } from "../formats/types.js";
import { levelOfState, type MarkedStretch } from "./fit-states.js";

/** In seconds from the start of the recording. */
export interface Mark {
  state: string;
  start: number;
  end: number;
}

/** The annotations that last and that name a state. A bare number could be anything, such as a trigger's code. */
async function marksIn(recording: Recording): Promise<Mark[]> {
  const marks = (await recording.annotations())
    .filter(({ text, duration }) => duration > 0 && Number.isNaN(Number(text)) && levelOfState(text) !== undefined)
    .map(({ text, onset, duration }) => ({
      state: text,
      start: onset,
      end: Math.min(recording.duration, onset + duration),
    }));
  if (marks.length > 0) return marks;
  const problem = `${recording.name} has no annotation with a duration that names a state, such as awake or deep.`;
  throw new EegDepthError("insufficient-data", `${problem} Give the stretches with --mark.`);
}

/** Reads each marked stretch of each chosen channel. Without `marks`, the recording's annotations give them. */
export async function readStretches(
  recording: Recording,
  { marks, channels }: { marks?: readonly Mark[]; channels?: readonly (string | number)[] },
): Promise<MarkedStretch[]> {
  const stretches: MarkedStretch[] = [];
  for (const { state, start, end } of marks ?? (await marksIn(recording))) {
    if (end > recording.duration) {
      const problem = `${state} is marked until ${end} s, but ${recording.name} ends at ${recording.duration} s.`;
      throw new EegDepthError("invalid-argument", problem);
    }
    for (const index of selectChannels(recording, channels)) {
      const { sampleRate } = recording.channels[index];
      const first = Math.max(0, Math.floor(start * sampleRate));
      const samples = await recording.readSamples(index, first, Math.ceil(Math.max(0, end - start) * sampleRate));
      stretches.push({ state, samples, sampleRate });
    }
  }
  return stretches;
}
