import { type Command, Option, type OptionValues } from "commander";
import type { QueueAddress } from "../../archive/queue/address.js";
import { clearQueue, type QueueStatus, queueStatus } from "../../archive/queue/status.js";
import { submitToQueue } from "../../archive/queue/submit.js";
import { workQueue } from "../../archive/queue/work.js";
import { counted } from "../../report/text.js";
import { addResultOptions, addThreadOptions, resultOptionsFrom, threadOptionsFrom } from "../archive-options.js";
import { parseNumber } from "../arguments.js";
import { untilInterrupted } from "../interrupt.js";
import { Narrator } from "../narrator.js";
import { alignedTable, print, printable } from "../output.js";
import { checkResultsFolder } from "../results-place.js";

const MORE_HELP = `
Needs a Redis server and two more packages: npm install bullmq ioredis
The recordings and the results folder must be in a bucket (s3://), or have the same
paths on every machine.

Example:
  export EEG_DEPTH_REDIS=redis://queue-host:6379
  eeg-depth queue submit /data/archive --out /data/results
  eeg-depth queue work --until-empty          (on each machine)
  eeg-depth queue status --out /data/results`;

function subcommand(queue: Command, name: string, description: string): Command {
  const redis = new Option("--redis <url>", "the server, as redis://host:6379").env("EEG_DEPTH_REDIS");
  return queue
    .command(name)
    .description(description)
    .addOption(redis.makeOptionMandatory())
    .option("--queue <name>", "the queue's name (default: eeg-depth)");
}

const addressFrom = ({ redis, queue }: OptionValues): QueueAddress => ({ redis, queue });

async function submit(inputs: string[], given: OptionValues): Promise<void> {
  await checkResultsFolder(given.out, "The queue");
  const options = { ...(await resultOptionsFrom(given)), ...addressFrom(given), out: given.out };
  const { queued, skipped, failures, warnings } = await submitToQueue(inputs, options);
  const narrator = new Narrator();
  for (const failure of failures) narrator.tell({ ...failure, warnings: [] });
  for (const warning of warnings) narrator.warn(warning);
  narrator.say(`Queued ${counted(queued, "recording")}${skipped > 0 ? `; ${skipped} already up to date` : ""}.`);
}

function work(given: OptionValues): Promise<void> {
  const { untilEmpty, lockDuration, quiet } = given;
  const narrator = new Narrator(quiet);
  const options = { ...addressFrom(given), ...threadOptionsFrom(given), untilEmpty, lockDuration };
  return untilInterrupted("Stopped. Unfinished jobs are back in the queue.", async (signal) => {
    const result = await workQueue({ ...options, signal, onJob: narrator.log, onWarning: narrator.warn });
    narrator.say(narrator.totals(result));
  });
}

function statusText({ recordings, ...counts }: QueueStatus): string {
  const jobs = alignedTable(Object.entries(counts).map(([name, count]) => [name, String(count)]));
  if (!recordings) return jobs;
  const { scored, pending, failures } = recordings;
  const lines = [
    `Recordings: ${scored} scored, ${pending} to do, ${failures.length} failed.`,
    ...failures.map(({ input, message }) => `  ${message.includes(input) ? message : `${input}: ${message}`}`),
  ];
  if (pending > 0 && counts.waiting + counts.active === 0) lines.push("This queue has no jobs for them. Submit again.");
  return `${jobs}\n${printable(lines.join("\n"))}\n`;
}

async function status(given: OptionValues): Promise<void> {
  const found = await queueStatus({ ...addressFrom(given), out: given.out });
  await print(given.json ? `${JSON.stringify(found, undefined, 2)}\n` : statusText(found));
}

async function clear(given: OptionValues): Promise<void> {
  new Narrator().say(`Withdrew ${counted(await clearQueue(addressFrom(given)), "job")}.`);
}

export function register(program: Command): void {
  const queue = program
    .command("queue")
    .description("score an archive on many machines, through BullMQ and Redis")
    .addHelpText("after", MORE_HELP);
  addResultOptions(
    subcommand(queue, "submit", "queue each recording whose results are not up to date")
      .argument("<inputs...>", "files, folders and quoted patterns")
      .requiredOption("-o, --out <folder>", "the results folder, in a bucket or on a disk that every worker shares"),
  ).action(submit);
  addThreadOptions(subcommand(queue, "work", "score jobs on this machine until stopped"))
    .option("--until-empty", "stop when no job is waiting or running anywhere")
    .option("--lock-duration <seconds>", "silence after which a worker counts as dead (default: 30)", parseNumber)
    .action(work);
  subcommand(queue, "status", "count the jobs and workers")
    .option("-o, --out <folder>", "also count this results folder's recordings, and name its failures")
    .option("--json", "print JSON")
    .action(status);
  subcommand(queue, "clear", "withdraw the jobs that are waiting").action(clear);
}
