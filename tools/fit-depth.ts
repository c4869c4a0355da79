// npm run fit:depth [-- FOLDER]. Fits the built-in depth on the 15 public surgeries and rewrites its weights.
// With --check it only says whether the weights in the source are the ones that it gets.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readPatients } from "../sdk/analysis/calibration/calibrate.js";
import { train } from "../sdk/analysis/calibration/train.js";
import { openRecording } from "../sdk/formats/open-node.js";
import { UNITS } from "../sdk/measures/depth/network.js";

const fromHere = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const TARGET = fromHere("../sdk/measures/depth/weights.ts");
const folder = process.argv.slice(2).find((given) => given !== "--check") ?? fromHere("../../shared/data/surgeries");

const names = readdirSync(folder).filter((name) => name.endsWith(".edf"));
const recordings = await Promise.all(names.sort().map((name) => openRecording(join(folder, name))));
const weights = train(await readPatients(recordings, {}));
await Promise.all(recordings.map((recording) => recording.close()));

const rows = Array.from({ length: Math.ceil(weights.length / UNITS) }, (_, row) =>
  weights.slice(row * UNITS, (row + 1) * UNITS).join(", "),
);
const source = `// Written by tools/fit-depth.ts from the surgeries of Li Ma (2017), "EEG and BIS raw data",
// doi:10.6084/m9.figshare.5589841.v1. The layout is that of kernels/arrays/network.ts.
// biome-ignore format: a row an input
export const WEIGHTS: readonly number[] = [
  ${rows.join(",\n  ")},
];
`;
if (!process.argv.includes("--check")) writeFileSync(TARGET, source);
else if (readFileSync(TARGET, "utf8") !== source) {
  throw new Error("The weights of depth are not those that the fit gives now. Run: npm run fit:depth");
}
console.log(`${weights.length} weights from ${names.length} recordings.`);
