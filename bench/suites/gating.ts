// No timing: the figures of docs/quality.md, on the public surgeries.
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { printFigure, QUICK, SHARED_DATA, sdk } from "../harness.js";

const FOLDER = join(SHARED_DATA, "surgeries");
const RATE = 125;
const FLAGS = ["spike", "monophasic"];
/** Each stretch has so many seconds of EEG alone, and then so many with discharges added. */
const [LEAD_IN, TRAIN] = [60, 120];

interface Surgery {
  samples: Float64Array;
  /** The monitor's reading in each second. */
  bis: Float64Array;
  raw: Record<string, Float64Array>;
  gated: Record<string, Float64Array>;
}

const flagsOf = (samples: Float64Array, raw: boolean): Record<string, Float64Array> =>
  sdk.score(samples, { sampleRate: RATE, raw, measures: [...FLAGS, "artefact"] }).columns;

const percentWhere = (values: number[], test: (value: number) => boolean): string =>
  `${((100 * values.filter(test).length) / values.length).toFixed(1)}%`;
const flagged = (values: number[]): string => percentWhere(values, (value) => value === 1);

async function read(name: string): Promise<Surgery> {
  const recording = await sdk.openRecording(join(FOLDER, name));
  const [samples, readings] = [await recording.read(0), await recording.read(1)];
  await recording.close();
  const bis = Float64Array.from({ length: samples.length / RATE }, (_, second) => readings[Math.floor(second / 5)]);
  return { samples, bis, raw: flagsOf(samples, true), gated: flagsOf(samples, false) };
}

function printShares(surgeries: Surgery[]): void {
  const codes = surgeries.flatMap(({ gated }) => Array.from(gated.artefact));
  for (const [code, reason] of sdk.ARTEFACTS.entries()) {
    printFigure(
      `seconds: ${reason || "clean"}`,
      percentWhere(codes, (value) => value === code),
    );
  }
  for (const [low, high] of [
    [20, 60],
    [80, 100],
  ]) {
    for (const flag of FLAGS) {
      const [raw, gated] = (["raw", "gated"] as const).map((way) =>
        surgeries.flatMap((one) =>
          Array.from(one[way][flag]).filter((_, t) => one.bis[t] >= low && one.bis[t] <= high),
        ),
      );
      printFigure(
        `${flag} at BIS ${low}-${high}`,
        `raw ${flagged(raw)}; gated ${flagged(gated)}; withheld ${percentWhere(gated, Number.isNaN)}`,
      );
    }
  }
}

/** The first stretch of a surgery that is clean and has BIS 20-60 throughout. */
function cleanStretch({ samples, bis, gated }: Surgery): Float64Array[] {
  for (let second = 0, run = 0; second < bis.length; second++) {
    run = gated.artefact[second] === 0 && bis[second] >= 20 && bis[second] <= 60 ? run + 1 : 0;
    if (run === LEAD_IN + TRAIN) return [samples.subarray((second + 1 - run) * RATE, (second + 1) * RATE)];
  }
  return [];
}

function printDetection(stretches: Float64Array[]): void {
  printFigure("stretches with discharges added", `${stretches.length}`);
  for (const pattern of ["spikes", "periodic discharges", "monophasic"] as const) {
    const flag = pattern === "monophasic" ? pattern : "spike";
    for (const amplitude of [50, 100, 200, 400]) {
      const signals = stretches.map((stretch, seed) => {
        const waves = sdk.simulateDischarges(pattern, { sampleRate: RATE, duration: TRAIN, amplitude, seed });
        return stretch.map((value, i) => value + (i < LEAD_IN * RATE ? 0 : waves[i - LEAD_IN * RATE]));
      });
      const [raw, gated] = [true, false].map((way) => signals.map((signal) => flagsOf(signal, way)));
      const of = (results: typeof raw, name: string): number[] =>
        results.flatMap((one) => Array.from(one[name].subarray(LEAD_IN + 5)));
      const rejected = percentWhere(of(gated, "artefact"), (code) => code > 0);
      printFigure(
        `${pattern} of ${amplitude} µV`,
        `raw ${flagged(of(raw, flag))}; gated ${flagged(of(gated, flag))}; rejected ${rejected}`,
      );
    }
  }
}

export async function run(): Promise<void> {
  if (!existsSync(FOLDER)) return printFigure("skipped", `there is no ${FOLDER}`);
  const surgeries = await Promise.all(
    readdirSync(FOLDER)
      .sort()
      .slice(0, QUICK ? 1 : undefined)
      .map(read),
  );
  printShares(surgeries);
  printDetection(surgeries.flatMap(cleanStretch));
}
