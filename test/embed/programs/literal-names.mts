// Only compiled.
import {
  createPool,
  createScorer,
  createScoreStream,
  openRecording,
  score,
  scoreRecording,
  scoresToCsv,
} from "eeg-depth";

const options = { sampleRate: 128, measures: ["power", "sef95"], set: { "sef95.window": 10 } } as const;
const { columns } = score([], options);
export const right: Float64Array[] = [columns.sef95, columns.power_alpha];
// @ts-expect-error
export const misspelt = columns.sef96[0];
// @ts-expect-error
export const inCamelCase = columns.powerAlpha.length;
// @ts-expect-error
export const notAskedFor: Float64Array = columns.bsr;
// @ts-expect-error
createScorer(options).push([]).columns.sef96.at(0);
// @ts-expect-error
for await (const rows of createScoreStream(options).readable) rows.columns.sef96.at(0);

const scores = await scoreRecording(await openRecording("a.edf"), { measures: ["default", "lempel_ziv"] });
export const csv: string = scoresToCsv(scores);
scores.channels[0].columns.depth.at(0);
// @ts-expect-error
scores.channels[0].columns.dept.at(0);
// @ts-expect-error
(await createPool().score("a.edf", { measures: ["bsr"] })).channels[0].columns.brs.at(0);
// @ts-expect-error
for await (const { channels } of createPool().scoreAll([], { measures: ["all"] })) channels?.[0].columns.brs.at(0);
// @ts-expect-error
score([], { sampleRate: 128, measure: ["bsr"] });
