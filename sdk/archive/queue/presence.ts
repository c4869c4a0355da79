// Workers count themselves in a set of the queue's, because hosted servers refuse CLIENT LIST.
import { randomUUID } from "node:crypto";
import type { Connection } from "./connection.js";

const BEAT_MS = 2000;
/** A worker that was killed is counted for this long. */
const COUNTED_MS = 3 * BEAT_MS;

const setOf = ({ queue }: Connection): string => queue.toKey("eeg-depth-workers");

/** Counts this worker until the function that is returned is called. */
export function announceWorker(connection: Connection): () => Promise<unknown> {
  const { client } = connection;
  const id = randomUUID();

  async function beat(): Promise<void> {
    if (client.status !== "ready") return;
    await client.zadd(setOf(connection), Date.now(), id);
    await client.zremrangebyscore(setOf(connection), "-inf", Date.now() - COUNTED_MS);
  }

  const heart = setInterval(() => beat().catch(() => {}), BEAT_MS).unref();
  beat().catch(() => {});
  return async () => {
    clearInterval(heart);
    return client.status === "ready" && client.zrem(setOf(connection), id).catch(() => {});
  };
}

export const countWorkers = (connection: Connection): Promise<number> =>
  connection.client.zcount(setOf(connection), Date.now() - COUNTED_MS, "+inf");
