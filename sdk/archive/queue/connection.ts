// BullMQ and ioredis are optional, so they are loaded here and nowhere else.

import type { Queue } from "bullmq";
import type { Cluster, Redis } from "ioredis";
import { EegDepthError } from "../../errors/error.js";
import { checkAddress, type QueueAddress, type ServerOptions, unusable } from "./address.js";

/** All that Redis is told of a recording. The rest is in the results folder, under `key`. */
export interface JobData {
  /** The results folder's absolute path. */
  out: string;
  key: string;
  /** Names the settings. */
  order: string;
  /** How often it has begun with a worker to itself, and not ended. */
  aloneAttempts?: number;
}

export interface Connection {
  bullmq: typeof import("bullmq");
  client: Redis | Cluster;
  /** What its keys begin with. */
  prefix: string;
  queue: Queue<JobData>;
}

const CONNECT_TIMEOUT_MS = 5000;
const FIRST_RETRY_MS = 100;
const LONGEST_RETRY_MS = 2000;
const CLIENT_OPTIONS = { connectTimeout: CONNECT_TIMEOUT_MS, disconnectTimeout: 100, maxRetriesPerRequest: null };

async function loadPeers() {
  try {
    return { bullmq: await import("bullmq"), ioredis: await import("ioredis") };
  } catch (cause) {
    const message = "The queue needs two more packages. Install them beside eeg-depth: npm install bullmq ioredis";
    throw new EegDepthError("missing-dependency", message, { cause });
  }
}

type Ioredis = Pick<typeof import("ioredis"), "Redis" | "Cluster">;
type RetryStrategy = (tries: number) => number | null;

function serverClient({ Redis }: Ioredis, server: ServerOptions, retryStrategy: RetryStrategy): Redis {
  return new Redis({ ...server, ...CLIENT_OPTIONS, lazyConnect: true, retryStrategy });
}

function clusterClient({ Cluster }: Ioredis, server: ServerOptions, retry: RetryStrategy): Cluster {
  const { host, port, db, ...access } = server;
  return new Cluster([{ host, port }], {
    redisOptions: { ...access, ...CLIENT_OPTIONS },
    lazyConnect: true,
    clusterRetryStrategy: retry,
  });
}

/** Connects, and tells whether the server is a node of a cluster. */
async function greet(client: Redis, { db }: ServerOptions): Promise<boolean> {
  // Something that is not Redis may take the connection and never answer.
  const silence = setTimeout(() => client.stream.destroy(new Error("it does not answer")), 2 * CONNECT_TIMEOUT_MS);
  await client.connect().finally(() => clearTimeout(silence));
  // By itself the client passes over a refusal, and stays in database 0.
  if (db > 0) await client.select(db);
  return /^cluster_enabled:1/m.test(await client.info().catch(() => ""));
}

/** Redis must answer at the start. With `reconnects` it is then waited for whenever it goes away. */
export async function withQueue<Result>(
  address: QueueAddress,
  reconnects: boolean,
  work: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  const { server, name } = checkAddress(address);
  const { bullmq, ioredis } = await loadPeers();
  let hasConnected = false;
  let lastError: Error | undefined;
  const retry: RetryStrategy = (tries) =>
    hasConnected && reconnects ? Math.min(FIRST_RETRY_MS * tries, LONGEST_RETRY_MS) : null;
  const noteError = (error: Error): void => {
    lastError = error;
  };
  const first = serverClient(ioredis, server, retry).on("error", noteError);
  let client: Redis | Cluster = first;
  try {
    const isCluster = await greet(first, server);
    if (isCluster) {
      first.disconnect();
      client = clusterClient(ioredis, server, retry).on("error", noteError);
      await client.connect();
    }
    hasConnected = true;
    lastError = undefined;
    // A worker copies these options for a second connection. BullMQ gives a lazy one a single try, then hangs.
    client.options.lazyConnect = false;
    // Braces put all keys of a queue on one node, as its scripts need.
    const prefix = isCluster ? `{bull:${name}}` : "bull";
    const queue = new bullmq.Queue<JobData>(name, { connection: client, prefix });
    queue.on("error", () => {});
    return await work({ bullmq, client, prefix, queue });
  } catch (cause) {
    const isAboutRedis = !hasConnected || client.status !== "ready" || (cause as Error).name === "ReplyError";
    if (cause instanceof EegDepthError || !isAboutRedis) throw cause;
    throw unusable(address, lastError ?? cause);
  } finally {
    client.disconnect();
  }
}
