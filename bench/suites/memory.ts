// Peak memory must follow the windows, not the recording.
import { measureCommand, simulated, verdict } from "../command.js";
import { printFigure, QUICK, scratchFolder } from "../harness.js";

const HOURS = QUICK ? [0.24, 2.4] : [2.4, 24];
const MOST_GROWTH = 0.2;
const MOST_MEGABYTES = 300;

export function run(): void {
  for (const channels of [1, 2]) {
    const paths = HOURS.map((hours) => simulated(Math.round(3600 * hours), channels));
    for (const output of ["printed", "csv", "parquet"]) {
      const where = output === "printed" ? [] : ["--out", scratchFolder(`memory-${output}`), "--format", output];
      const [short, long] = paths.map((path) => measureCommand(["score", path, "--threads", "2", ...where]).megabytes);
      const growth = long / short - 1;
      printFigure(
        `${HOURS[1]} h against ${HOURS[0]} h, ${channels} × EEG, ${output}`,
        `${long.toFixed(0)} MB against ${short.toFixed(0)} MB, ${(100 * growth).toFixed(0)}% more; ` +
          `${verdict(`${100 * MOST_GROWTH}%`, growth <= MOST_GROWTH)}, ${verdict(`${MOST_MEGABYTES} MB`, long < MOST_MEGABYTES)}`,
      );
    }
  }
}
