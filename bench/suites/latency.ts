// How long a user waits: for the command's first row, and for a live push of one second. Both with default columns.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { simulated, verdict } from "../command.js";
import { CLI, duration, printFigure, QUICK, sdk } from "../harness.js";

const FIRST_ROW_SECONDS = 0.15;
const STARTS = QUICK ? 1 : 15;

/** The median time from starting Node to the second line of its output. */
async function untilSecondLine(args: string[]): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < STARTS; run++) {
    const start = performance.now();
    const child = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "ignore"] });
    let text = "";
    child.stdout.on("data", (chunk) => {
      if (times.length > run) return;
      text += chunk;
      if (/\n.*\n/.test(text)) times.push((performance.now() - start) / 1000);
    });
    await once(child, "close");
    if (times.length === run) throw new Error(`node ${args.join(" ")} printed no row`);
  }
  return times.sort((a, b) => a - b)[STARTS >> 1];
}

function measurePushes(): void {
  for (const sampleRate of [128, 250]) {
    const [samples] = sdk.simulate({ duration: QUICK ? 300 : 7200, sampleRate }).eeg;
    const scorer = sdk.createScorer({ sampleRate });
    const pushes = new Float64Array(samples.length / sampleRate).map((_, second) => {
      const chunk = samples.subarray(second * sampleRate, (second + 1) * sampleRate);
      const start = performance.now();
      scorer.push(chunk);
      return (performance.now() - start) / 1000;
    });
    const sorted = pushes.sort();
    const [median, tail, slowest] = [0.5, 0.99, 1].map((share) =>
      duration(sorted[Math.round(share * (sorted.length - 1))]),
    );
    printFigure(
      `push of one second at ${sampleRate} Hz`,
      `median ${median}; 99th percentile ${tail}; slowest ${slowest}`,
    );
  }
}

export async function run(): Promise<void> {
  const seconds = await untilSecondLine([CLI, "score", simulated(3600, 1)]);
  const bare = await untilSecondLine(["-e", "process.stdout.write('\\n\\n')"]);
  const target = verdict(duration(FIRST_ROW_SECONDS), seconds <= FIRST_ROW_SECONDS);
  printFigure("start of the command to its first row", `${duration(seconds)}; Node alone ${duration(bare)}; ${target}`);
  measurePushes();
}
