// Tells of a run on standard error: a bar, each warning and failure as it comes, and a last line.

import { basename, isAbsolute, relative } from "node:path";
import type { ArchiveProgress, ArchiveResult } from "../archive/options.js";
import type { Warning } from "../errors/error.js";
import { isUrl } from "../formats/sources/secrets.js";
import { counted, warningLines } from "../report/text.js";
import { INDEX, MANIFEST } from "../results/layout.js";
import { absolutePath, isBucketPath, joinPath } from "../store/paths.js";
import { printable, printError } from "./output.js";
import { ProgressBar, roughTime } from "./progress.js";

/** From the working folder, where the file is below it. */
function shortPath(path: string): string {
  if (isUrl(path)) return path;
  const near = relative(".", path);
  return near === "" || near.startsWith("..") || isAbsolute(near) ? path : near;
}

export class Narrator {
  private readonly quiet: boolean;
  private readonly bar: ProgressBar;
  private readonly told = new WeakSet<Warning>();
  private readonly started = performance.now();

  constructor(quiet = false, wantsBar = true) {
    this.quiet = quiet;
    this.bar = new ProgressBar(wantsBar && !quiet);
  }

  readonly hear = (progress: ArchiveProgress): void => {
    const { done, total, fraction } = progress;
    this.tell(progress);
    this.bar.show(fraction, `${done} of ${counted(total, "recording")}`);
  };

  /** Prints what is wrong with one input, if anything is. */
  tell({ input, error, warnings }: Pick<ArchiveProgress, "input" | "error" | "warnings">): void {
    if (!error && (this.quiet || warnings.length === 0)) return;
    this.bar.clear();
    const shown = shortPath(input);
    if (error) {
      const message = error.message.replace(input, () => shown);
      printError(message.includes(basename(input)) ? message : `${shown}: ${message}`);
      process.exitCode = 1;
    }
    for (const line of warningLines(warnings)) this.say(`warning: ${shown}: ${line}`);
  }

  /** Takes the bar off the screen. */
  pause(): void {
    this.bar.clear();
  }

  say(line: string): void {
    if (!this.quiet) process.stderr.write(`${printable(line)}\n`);
  }

  /** Each is told once, whether it is heard on the way or found in the result. */
  readonly warn = (warning: Warning): void => {
    if (this.told.has(warning)) return;
    this.told.add(warning);
    this.bar.clear();
    this.say(`warning: ${warning.message}`);
  };

  /** A line for each input, where there is no total to draw a bar against. */
  readonly log = (progress: Pick<ArchiveProgress, "input" | "status" | "error" | "warnings">): void => {
    this.tell(progress);
    if (!progress.error) this.say(`${progress.status}: ${shortPath(progress.input)}`);
  };

  totals({ scored, skipped, failures }: ArchiveResult): string {
    const seconds = (performance.now() - this.started) / 1000;
    const counts = [
      `Scored ${counted(scored, "recording")} in ${roughTime(seconds)}`,
      skipped > 0 && `${skipped} already up to date`,
      failures.length > 0 && `${failures.length} failed`,
    ];
    return `${counts.filter(Boolean).join("; ")}.`;
  }

  conclude(result: ArchiveResult, out?: string): void {
    for (const warning of result.warnings) this.warn(warning);
    if (out === undefined || result.scored + result.skipped === 0) return;
    this.say(`${this.totals(result)} Results: ${out}`);
  }

  /** Names the files of a results folder that are worth opening. */
  pointInto(out: string, result: ArchiveResult, hasReports = false): void {
    if (result.scored + result.skipped === 0) return;
    const folder = isBucketPath(out) ? absolutePath(out) : out;
    if (result.failures.length > 0) this.say(`Each failure and its reason is in ${joinPath(folder, MANIFEST)}.`);
    if (hasReports) this.say(`Open ${joinPath(folder, INDEX)} in a browser.`);
  }
}
