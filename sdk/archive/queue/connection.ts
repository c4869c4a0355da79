// BullMQ and ioredis are optional, so they are loaded here and nowhere else.
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { invalid } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";

export interface QueueAddress {
  /** `redis://[user:password@]host:port[/database]`, or `rediss://` for TLS. */
  redis: string;
  /** `eeg-depth` by default. Queues of different names share a server and nothing else. */
  queue?: string;
}

/** All that Redis is told of a recording. The rest is in the results folder, under `key`. */
export interface JobData {
  /** The results folder's absolute path. */
  out: string;
  key: string;
  /** Names the settings. */
  order: string;
}

export interface Connection {
  bullmq: typeof import("bullmq");
  client: Redis;
  queue: Queue<JobData>;
}

const CONNECT_TIMEOUT_MS = 5000;
const LONGEST_RETRY_MS = 2000;

async function loadPeers() {
  try {
    return { bullmq: await import("bullmq"), ioredis: await import("ioredis") };
  } catch (cause) {
    const message = "The queue needs two more packages. Install them beside eeg-depth: npm install bullmq ioredis";
    throw new EegDepthError("missing-dependency", message, { cause });
  }
}

/** The URL is never quoted, since it may hold a password. */
export function checkAddress(address: QueueAddress): { host: string; name: string } {
  const { redis, queue: name = "eeg-depth" } = address ?? {};
  if (typeof redis !== "string" || !/^rediss?:\/\/[^/]/.test(redis) || !URL.canParse(redis)) {
    throw new EegDepthError("invalid-argument", "redis (--redis) must be a URL such as redis://host:6379.");
  }
  if (typeof name !== "string" || !/^[\w.-]+$/.test(name)) {
    throw invalid("queue", "a name of letters, digits, dots and hyphens", name);
  }
  return { host: new URL(redis).host, name };
}

export function unusable(address: QueueAddress, cause: unknown): EegDepthError {
  const { message, code } = cause as NodeJS.ErrnoException;
  const { host } = checkAddress(address);
  return new EegDepthError("queue-unreachable", `Cannot use Redis at ${host}: ${message || code}`, { cause });
}

/** Redis must answer at the start. With `reconnects` it is then waited for whenever it goes away. */
export async function withQueue<Result>(
  address: QueueAddress,
  reconnects: boolean,
  work: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  const { name } = checkAddress(address);
  const { bullmq, ioredis } = await loadPeers();
  let hasConnected = false;
  let lastError: Error | undefined;
  const client = new ioredis.Redis(address.redis, {
    lazyConnect: true,
    connectTimeout: CONNECT_TIMEOUT_MS,
    disconnectTimeout: 100,
    maxRetriesPerRequest: null,
    retryStrategy: (tries) => (hasConnected && reconnects ? Math.min(100 * tries, LONGEST_RETRY_MS) : null),
  });
  client.on("error", (error) => {
    lastError = error;
  });
  // Something that is not Redis may take the connection and never answer.
  const silence = setTimeout(() => client.stream.destroy(new Error("it does not answer")), 2 * CONNECT_TIMEOUT_MS);
  try {
    await client.connect().finally(() => clearTimeout(silence));
    [hasConnected, lastError] = [true, undefined];
    // A worker copies these options for a second connection. BullMQ gives a lazy one a single try, then hangs.
    client.options.lazyConnect = false;
    const queue = new bullmq.Queue<JobData>(name, { connection: client });
    queue.on("error", () => {});
    return await work({ bullmq, client, queue });
  } catch (cause) {
    const isAboutRedis = !hasConnected || client.status !== "ready" || (cause as Error).name === "ReplyError";
    if (cause instanceof EegDepthError || !isAboutRedis) throw cause;
    throw unusable(address, lastError ?? cause);
  } finally {
    client.disconnect();
  }
}
