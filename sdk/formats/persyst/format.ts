import type { Format } from "../reader.js";
import { openingText } from "../text/signature.js";

export const PERSYST: Format = {
  name: "Persyst",
  extensions: ["lay"],
  companions: ["dat"],
  matches: (head, name) => /^\[FileInfo\]/im.test(openingText(head)) || /\.lay$/i.test(name),
  load: async () => (await import("./read.js")).readPersyst,
};
