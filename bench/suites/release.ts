// The command beside that of another commit: files to files, on one thread.
import { freshFolder, longRecordings, measureCommand, SCRIPT_MEASURES, simulated } from "../command.js";
import { OTHER_COMMIT, otherCommand } from "../commit.js";
import { CLI, printRatio, QUICK } from "../harness.js";

export function run(): void {
  const commands = [CLI, otherCommand()];
  /** The two take turns, so that a slow spell of the machine meets both. */
  const compare = (work: string, args: string[], runs: number, target: number): void => {
    const best = [Infinity, Infinity];
    for (let turn = 0; turn < 2 * (QUICK ? 1 : runs); turn++) {
      const call = ["score", ...args, "--threads", "1", "--out", freshFolder("release")];
      best[turn % 2] = Math.min(best[turn % 2], measureCommand(call, commands[turn % 2]).seconds);
    }
    printRatio(work, best[0], OTHER_COMMIT, best[1], target);
  };
  const { paths, name } = longRecordings();
  compare(`${name}, default columns`, paths, 3, 1.4);
  compare(
    "the script's columns without approx_entropy, raw",
    [...paths, "--measures", SCRIPT_MEASURES, "--raw"],
    7,
    2.2,
  );
  compare("default columns at --step 10", [...paths, "--step", "10"], 3, 4);
  compare("all", [...paths, "--measures", "all"], 2, 2);
  const wide = simulated(QUICK ? 60 : 3600, 32, 500);
  compare("32 channels at 500 Hz, 1 h, power,sef95,bsr", [wide, "--measures", "power,sef95,bsr"], 3, 2);
}
