// Work that is timed by the very same code in Node and in a browser.
type Sdk = Pick<typeof import("../sdk/entries/browser.js"), "score" | "createScorer" | "simulate" | "simulateEdf"> & {
  createPool(options: { threads: number }): import("../sdk/pool/types.js").Pool;
};

type Columns = Record<string, Float64Array>;

export interface Timed {
  work: string;
  seconds: number;
  /** The sum of each column's values. */
  sums: number[];
}

const THREADS = 2;
const PACKET_SAMPLES = 25;

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + (value || 0), 0);

async function fastest(work: string, runs: number, once: () => Columns | Promise<Columns>): Promise<Timed> {
  let seconds = Infinity;
  let columns: Columns = {};
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    columns = await once();
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  return { work, seconds, sums: Object.values(columns).map(sumOf) };
}

function scoreLive(sdk: Sdk, samples: Float64Array, sampleRate: number): Columns {
  const scorer = sdk.createScorer({ sampleRate });
  let latest: Columns = {};
  for (let first = 0; first < samples.length; first += PACKET_SAMPLES) {
    const { time, columns } = scorer.push(samples.subarray(first, first + PACKET_SAMPLES));
    if (time.length > 0) latest = columns;
  }
  return latest;
}

export async function timeAll(sdk: Sdk, minutes: number, runs: number): Promise<Timed[]> {
  const duration = 60 * minutes;
  const timed: Timed[] = [];
  for (const sampleRate of [128, 250]) {
    const [samples] = sdk.simulate({ duration, sampleRate }).eeg;
    const work = `score, ${minutes} min at ${sampleRate} Hz`;
    timed.push(await fastest(work, runs, () => sdk.score(samples, { sampleRate }).columns));
  }

  const [live] = sdk.simulate({ duration: duration / 10, sampleRate: 250 }).eeg;
  timed.push(await fastest(`live, ${minutes / 10} min in 0.1 s packets`, runs, () => scoreLive(sdk, live, 250)));

  const file = new Blob([...sdk.simulateEdf({ duration, channels: 4 })] as BlobPart[]);
  const pool = sdk.createPool({ threads: THREADS });
  const work = `pool of ${THREADS}, EDF of 4 channels, ${minutes} min`;
  timed.push(await fastest(work, runs, async () => (await pool.score(file)).channels[3].columns));
  await pool.close();
  return timed;
}
