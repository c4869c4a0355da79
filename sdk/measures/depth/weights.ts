import { FITTED } from "./fitted.js";
import type { DepthWeights } from "./networks.js";

/** The weights of the inputs are whole steps, at most so many either way, and each is stored as one character. */
export const MOST_STEPS = 45;
export const ZERO_CHARACTER = 80;

export interface PackedNetwork {
  step: number;
  inputs: string;
  /** The biases, the output's weights and its bias, in thousandths. */
  rest: readonly number[];
}

function unpack({ step, inputs, rest }: PackedNetwork): Float64Array {
  return Float64Array.from([
    ...Array.from(inputs, (one) => (one.charCodeAt(0) - ZERO_CHARACTER) * step),
    ...rest.map((one) => one / 1000),
  ]);
}

let unpacked: DepthWeights | undefined;

export function builtInWeights(): DepthWeights {
  unpacked ??= { scale: unpack(FITTED.scale), guard: unpack(FITTED.guard), guardShift: 0 };
  return unpacked;
}
