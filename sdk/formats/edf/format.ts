import type { Format } from "../reader.js";
import { readEdf } from "./read.js";

/** By its version field or, where a writer got that wrong, by a header size that fits the number of signals. */
function isEdf(head: string): boolean {
  if (head.startsWith("\xffBIOSEMI")) return true;
  if (/[\r\n]/.test(head.slice(168, 256))) return false;
  const signals = Number(head.slice(252, 256));
  return /^0[ \0]{7}/.test(head) || (signals > 0 && Number(head.slice(184, 192)) === 256 * (signals + 1));
}

export const EDF: Format = {
  name: "EDF and BDF",
  extensions: ["edf", "bdf", "rec"],
  matches: isEdf,
  // EDF is the common case, and comes with the package's entry.
  load: async () => readEdf,
};
