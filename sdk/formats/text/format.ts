import type { Format } from "../reader.js";
import { looksLikeText } from "./signature.js";

export const TEXT: Format = {
  name: "delimited text",
  extensions: ["csv", "tsv", "txt"],
  extras: ["dat"],
  matches: looksLikeText,
  load: async () => (await import("./read.js")).readText,
};
