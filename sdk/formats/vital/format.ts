import type { Format } from "../reader.js";

export const VITAL: Format = {
  name: "VitalDB",
  extensions: ["vital"],
  matches: (head) => /^VITA.\0\0\0/s.test(head),
  load: async () => (await import("./read.js")).readPlainVital,
};
