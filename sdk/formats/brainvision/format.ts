import type { Format } from "../reader.js";
import { openingText } from "../text/signature.js";

export const BRAINVISION: Format = {
  name: "BrainVision",
  extensions: ["vhdr", "ahdr"],
  companions: ["eeg", "vmrk", "amrk", "dat"],
  matches: (head) => /^Brain ?Vision[\w -]* Header File/i.test(openingText(head)),
  load: async () => (await import("./read.js")).readBrainVision,
};
