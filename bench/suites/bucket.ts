// An archive in a bucket beside the same on disk, and the requests that each recording costs.

import { execFile } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { promisify } from "node:util";
import { inBatches } from "../../sdk/store/batches.js";
import { bucketEnvironment, startBucket } from "../../test/support/bucket.js";
import { onPath } from "../../test/support/programs.js";
import { hasRedis, startRedis } from "../../test/support/redis.js";
import { archiveOf } from "../archives.js";
import { freshFolder, measureCommand, simulated } from "../command.js";
import { CLI, duration, printFigure, QUICK, scratchFolder } from "../harness.js";

type Bucket = Awaited<ReturnType<typeof startBucket>>;

const THREADS = ["--threads", "2"];

/** Runs the calls through a proxy that counts, and is therefore not timed. */
async function printRequests(work: string, { endpoint }: Bucket, recordings: number, calls: string[][]): Promise<void> {
  const counts = new Map<string, number>();
  const proxy = createServer((asked, answer) => {
    const { method = "", url = "", headers } = asked;
    const kind = url.includes("list-type=") ? "LIST" : method;
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
    const onward = request(endpoint, { method, path: url, headers }, (reply) =>
      reply.pipe(answer.writeHead(reply.statusCode ?? 502, reply.headers)),
    );
    asked.pipe(onward.on("error", () => answer.destroy()));
  }).listen(0, "127.0.0.1");
  await once(proxy, "listening");
  const env = bucketEnvironment(`http://127.0.0.1:${(proxy.address() as AddressInfo).port}`);
  try {
    for (const args of calls) await promisify(execFile)(process.execPath, [CLI, ...args], { env, maxBuffer: 1 << 28 });
  } finally {
    proxy.close();
  }
  const each = (count: number): string => (count / recordings).toFixed(2);
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const kinds = [...counts].sort().map(([kind, count]) => `${kind} ${each(count)}`);
  printFigure(`  requests a recording, ${work}`, `${each(total)} (${kinds.join(", ")})`);
}

async function compare(bucket: Bucket, count: number, seconds: number, channels: number): Promise<string> {
  const recording = simulated(seconds, channels);
  const Body = readFileSync(recording);
  const name = `${count}x${seconds}`;
  const keys = Array.from({ length: count }, (_, index) => `${name}/case${index}.edf`);
  await inBatches(keys, (Key) => bucket.s3.putObject({ Bucket: "eeg", Key, Body }));

  const local = freshFolder("results");
  const input = `s3://eeg/${name}`;
  const onDisk = measureCommand(["score", archiveOf(count, recording), "--out", local, ...THREADS]);
  const inBucket = measureCommand(["score", input, "--out", `${input}-timed`, ...THREADS]);
  const manifest = await bucket.s3.getObject({ Bucket: "eeg", Key: `${name}-timed/manifest.json` });
  if ((await manifest.Body?.transformToString()) !== readFileSync(join(local, "manifest.json"), "utf8")) {
    throw new Error("The bucket's manifest is not the disk's");
  }
  printFigure(
    `${count} recordings of ${seconds} s, ${channels} × EEG`,
    `${duration(inBucket.seconds)}; disk ${duration(onDisk.seconds)}; ${(inBucket.seconds / onDisk.seconds).toFixed(2)} times as long; ${inBucket.megabytes.toFixed(0)} MB`,
  );
  const counted = ["score", input, "--out", `${input}-counted`, ...THREADS];
  await printRequests("scoring", bucket, count, [counted]);
  await printRequests("resuming", bucket, count, [counted]);
  return input;
}

async function countQueue(bucket: Bucket, input: string, count: number): Promise<void> {
  const redis = await startRedis(scratchFolder("redis"));
  const calls = [
    ["queue", "submit", input, "--out", `${input}-queued`, "--redis", redis.url],
    ["queue", "work", "--until-empty", "--quiet", "--redis", redis.url, ...THREADS],
  ];
  await printRequests("through the queue", bucket, count, calls).finally(redis.kill);
}

export async function run(): Promise<void> {
  if (!onPath("weed")) return printFigure("a bucket beside the disk", "not measured: no weed (SeaweedFS)");
  // The server shares the machine's cores, and its link has no delay.
  const bucket = await startBucket(scratchFolder("bucket"));
  try {
    const short = QUICK ? 20 : 1100;
    const input = await compare(bucket, short, 60, 1);
    if (hasRedis()) await countQueue(bucket, input, short);
    await compare(bucket, QUICK ? 1 : 12, 10_800, 2);
  } finally {
    await bucket.kill();
  }
}
