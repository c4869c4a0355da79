import type { Format } from "../reader.js";
import { openingText } from "../text/signature.js";

export const BIS_EXPORT: Format = {
  name: "BIS exports",
  extensions: ["r2a", "r4a"],
  companions: ["h_a", "t_a", "o_a", "f_a", "e_a", "m_a", "ara"],
  // These are bare samples, which only their name tells from any others.
  matches: (_, name) => /\.r[24]a$/i.test(name),
  load: async () => (await import("./read.js")).readBisExport,
};

export const BIS_TRENDS: Format = {
  name: BIS_EXPORT.name,
  extensions: [],
  matches: (head) => /^(S_HDR\d|HISTORY) *\|/.test(openingText(head)),
  load: async () => (await import("./trends.js")).readBisTrendsAlone,
};
