import type { Format } from "../reader.js";
import { openingText } from "../text/signature.js";

export const SPIKE2: Format = {
  name: "Spike2 text",
  extensions: ["txt"],
  matches: (head) => /^("INFORMATION"|"SUMMARY"|"CHANNEL"[\t,; ]+"\w+")[\t,; ]*[\r\n]/.test(openingText(head)),
  load: async () => (await import("./read.js")).readSpike2,
};
