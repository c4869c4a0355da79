// Only compiled. All of this compiles against version 0.1.0 too.
import {
  type ChannelScores,
  createPool,
  createScorer,
  createScoreStream,
  type Pool,
  type PoolResult,
  type RecordingScores,
  type ScoreEvent,
  type ScoreOptions,
  type Scorer,
  type Scores,
  score,
  type Warning,
} from "eeg-depth";

declare const text: string;
declare const list: string[];
declare const options: ScoreOptions;
declare const plain: Scores;
declare function join(a: Scores, b: Scores): Scores;
const sampleRate = 128;

export const fromStrings: Float64Array[] = [
  score([], { sampleRate, measures: list, preset: text, set: { [text]: 1, "mine.window": 2 } }).columns.anything,
  score([], options).columns.anything,
  score([], { sampleRate }).columns[text],
  score([], { sampleRate, preset: "animal" }).columns.band_distribution,
  score([], { sampleRate, measures: ["bsr", text] }).columns.anything,
  score([], { sampleRate, measures: ["bsr", "registered"] }).columns.registered,
  score([], { sampleRate, measures: ["bsr"], models: [{}] }).columns.of_a_model,
  score([], { sampleRate, measures: ["custom_bands"], set: { "custom_bands.bands": [] } }).columns.power_1_2,
  (await createPool().score("a.edf", { measures: ["bsr"], plugins: list })).channels[0].columns.of_a_plugin,
  (await createPool().score("a.edf", { measures: ["bsr"] })).channels[0].columns.trend_BIS,
];

let listed = score([], { sampleRate, measures: ["power", "bsr"] });
export const byComputedKeys: Float64Array[] = [
  listed.columns[text],
  listed.columns[`power_${text}`],
  { ...listed.columns }.bsr,
  ...Object.values(listed.columns),
  ...Object.entries(listed.columns).map(([, values]) => values),
  ...Object.keys(listed.columns).map((name) => listed.columns[name]),
  ...(["bsr", "power_alpha"] as const).map((name) => listed.columns[name]),
];
listed.columns.mine = new Float64Array();
listed = [listed, listed].reduce(join);
listed = score([], { sampleRate, measures: ["sef95"] });
listed = plain;

export const scorer: Scorer = createScorer({ sampleRate, measures: ["bsr"] });
export const stream: ReadableStream<Scores> = createScoreStream({ sampleRate, measures: ["bsr"] }).readable;
export const results: AsyncIterable<PoolResult> = createPool().scoreAll(list, { measures: ["bsr"] });
export const channel: ChannelScores = { ...listed, label: text };
export const returned: ReturnType<typeof score> = { time: plain.time, columns: {}, events: [], warnings: [] };
export const given: Parameters<typeof score>[1] = options;
export const measures: readonly string[] | undefined = options.measures;
export const settings: Readonly<Record<string, unknown>> | undefined = options.set;
export const event: ScoreEvent = { onset: 0, duration: 1, kind: text };
export const warning: Warning = { code: text, message: text };
export const isMine = plain.events[0].kind === "mine";

export const fakeScore: typeof score = () => plain;
export const fakePool: Pool = {
  score: async (): Promise<RecordingScores> => ({ channels: [channel], warnings: [] }),
  async *scoreAll() {},
  close: async () => {},
};
export const watchedPool: Pool = { ...fakePool, score: (source, call) => fakePool.score(source, call) };
export const poolOrFake: ReturnType<typeof createPool> = fakePool;
export interface Stored extends Scores {
  id: number;
}
