// Times in processor cycles, to say how near a kernel is to its limit.
import { time } from "./harness.js";

const LINKS = 100_000;
/** On current x86 and Arm cores a multiplication takes three cycles and an exclusive or takes one. */
const CYCLES_A_LINK = 4;

function dependentChain(): number {
  let value = 1;
  for (let link = 0; link < LINKS; link++) value = Math.imul(value, value) ^ link;
  return value;
}

let hertz: number | undefined;

export function cyclesIn(seconds: number): number {
  hertz ??= (LINKS * CYCLES_A_LINK) / time(dependentChain);
  return seconds * hertz;
}

/** For a kernel that did so many 128-bit additions, multiplications or comparisons. */
export function operationsACycle(operations: number, seconds: number): string {
  return `${(operations / cyclesIn(seconds)).toFixed(2)} vector operations a cycle`;
}
