// What each measure costs for a second of EEG at 128 Hz, conditioning and the artefact rules included.
import type { Recording } from "../../sdk/formats/types.js";
import { PRESETS } from "../../sdk/measures/presets.js";
import { scoreChannel } from "../../sdk/scoring/channel.js";
import { joinScores } from "../../sdk/scoring/join.js";
import type { ScoreSettings, Scores } from "../../sdk/scoring/types.js";
import { duration, printFigure, QUICK, sdk, timeRuns } from "../harness.js";

const SECONDS = QUICK ? 600 : 3600;
const RUNS = 5;

export async function run(): Promise<void> {
  const { eeg, stages, sampleRate } = sdk.simulate({ duration: SECONDS, channels: 2 });
  const line = async (name: string, work: () => unknown): Promise<void> =>
    printFigure(name, `${duration((await timeRuns(work, RUNS)) / SECONDS)} a second of EEG`);
  const checkFilled = (name: string, { columns }: Scores): void => {
    // A measure that gives nothing would look fast.
    if (!Object.values(columns)[0].some(Number.isFinite)) throw new Error(`${name} gave no value.`);
  };
  const scored = (name: string, settings: ScoreSettings): Promise<void> =>
    line(name, () => checkFilled(name, sdk.score(eeg[0], { sampleRate, ...settings })));

  await scored("default", {});
  await scored("all", { measures: ["all"] });
  for (const { name } of sdk.listMeasures()) {
    if (name !== "coherence" && name !== "misleading") await scored(name, { measures: [name] });
  }

  // These two need other channels beside the EEG.
  const signals = [...eeg, new Float64Array(SECONDS).fill(70)];
  const recording = {
    channels: ["Fp1", "Fp2", "BIS"].map((label, index) => {
      const [kind, rate] = index < 2 ? (["eeg", sampleRate] as const) : (["trend", 1] as const);
      return { label, name: label, kind, sampleRate: rate, sampleCount: rate * SECONDS, unit: "µV" };
    }),
    readSamples: async (index: number, first: number, count: number) => signals[index].subarray(first, first + count),
  };
  for (const name of ["coherence", "misleading"]) {
    await line(name, async () => {
      const parts: Scores[] = [];
      for await (const part of scoreChannel(recording as unknown as Recording, 0, { measures: [name] }))
        parts.push(part);
      checkFilled(name, joinScores(parts));
    });
  }

  const marked = Object.entries({ awake: "awake", deep: "burst suppression" }).map(([state, wanted]) => {
    const [{ onset, duration: length }] = stages.filter(({ stage }) => stage === wanted);
    return { state, sampleRate, samples: eeg[0].subarray(onset * sampleRate, (onset + length) * sampleRate) };
  });
  for (const fitModel of [sdk.fitTwoLimitStates, sdk.fitSimilarState]) {
    for (const feature of ["spectrum", "histogram"] as const) {
      const model = fitModel(marked, { feature });
      await scored(model.name, { measures: [model.name], models: [model] });
    }
  }
  for (const preset of Object.keys(PRESETS)) await scored(`preset ${preset}`, { preset });
}
