import type { OpenOptions } from "../sdk/entries/node.js";
import { sdk } from "./harness.js";

/** Every so many samples are compared. */
export const STRIDE = 997;

/** Opens a recording and reads every channel, and the annotations too, as MNE does. */
export async function readAll(path: string, options?: OpenOptions): Promise<number[]> {
  const recording = await sdk.openRecording(path, options);
  const compared: number[] = [];
  for (const index of recording.channels.keys()) {
    const samples = await recording.read(index);
    for (let i = 0; i < samples.length; i += STRIDE) compared.push(samples[i]);
  }
  await recording.annotations();
  await recording.close();
  return compared;
}
