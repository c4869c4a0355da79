// One request to a bucket: tried again through an outage, and explained if it fails.

import { setTimeout as sleep } from "node:timers/promises";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import type { S3 } from "@aws-sdk/client-s3";
import { onAbort, throwIfAborted } from "../errors/abort.js";
import { EegDepthError } from "../errors/error.js";
import { storeUnusable } from "./failures.js";
import { s3Client } from "./s3-client.js";

/** Long enough for a server to restart. One that has never answered is more likely a wrong address, and gets none. */
const PATIENCE_MS = 60_000;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;
/** Threads that start later inherit it. */
const HAS_ANSWERED = "eeg-depth: the object store has answered";

const BAD_KEYS = /^(InvalidAccessKeyId|SignatureDoesNotMatch|ExpiredToken|InvalidToken|RequestTimeTooSkewed)$/;
const KEY_ADVICE = "Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE";

type S3Failure = NodeJS.ErrnoException & { $metadata?: { httpStatusCode?: number } };

export const statusOf = (error: unknown): number | undefined => (error as S3Failure).$metadata?.httpStatusCode;

function mayPass(failure: S3Failure): boolean {
  const status = statusOf(failure) ?? 0;
  const isFromNetwork = /^E(?!RR_)[A-Z_]+$/.test(failure.code ?? "") || /Timeout/.test(failure.name);
  return isFromNetwork || status === 429 || (status >= 500 && status !== 501);
}

/** A server's text, and the error itself, may hold the key and the session token. Only its name is passed on. */
function explain(path: string, action: "read" | "write", failure: S3Failure): EegDepthError {
  const { name, message, code } = failure;
  const status = statusOf(failure);
  const answer = `the server answered ${status}${/^(Unknown|Error$|\d)/.test(name) ? "" : ` (${name})`}`;
  if (name === "CredentialsProviderError") return storeUnusable(path, `there are no credentials. ${KEY_ADVICE}`);
  if (BAD_KEYS.test(name)) return storeUnusable(path, `${answer}. Check the keys, and this machine's clock`);
  if (name === "NoSuchBucket") return new EegDepthError("not-found", `The bucket of ${path} does not exist.`);
  if (code === "ERR_INVALID_URL") return storeUnusable(path, "its endpoint must be a URL such as https://host:9000");
  if (status === undefined || status < 300)
    return storeUnusable(path, status ? "its answer is not S3's" : message || `${code}`);
  if (mayPass(failure)) return storeUnusable(path, answer);
  return new EegDepthError(action === "read" ? "unreadable" : "write-failed", `Cannot ${action} ${path}: ${answer}.`);
}

export type Send<Result> = (s3: S3, options: { abortSignal: AbortSignal }) => Promise<Result>;

/** `send` must be safe to repeat. */
export function request<Result>(
  path: string,
  action: "read" | "write",
  signal: AbortSignal | undefined,
  send: Send<Result>,
): Promise<Result> {
  // A signal of its own, because Node warns when more than ten requests listen to one.
  const controller = new AbortController();
  const stopListening = onAbort(signal, () => controller.abort());
  return sendPatiently(path, action, controller.signal, send).finally(stopListening);
}

async function sendPatiently<Result>(
  path: string,
  action: "read" | "write",
  signal: AbortSignal,
  send: Send<Result>,
): Promise<Result> {
  const s3 = await s3Client();
  const deadline = performance.now() + PATIENCE_MS;
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    try {
      const result = await send(s3, { abortSignal: signal });
      setEnvironmentData(HAS_ANSWERED, true);
      return result;
    } catch (error) {
      if (error instanceof EegDepthError) throw error;
      throwIfAborted(signal);
      const failure = error as S3Failure;
      const isWorthWaiting = mayPass(failure) && getEnvironmentData(HAS_ANSWERED) && performance.now() < deadline;
      if (!isWorthWaiting) throw explain(path, action, failure);
    }
    await sleep(pause * (0.5 + Math.random()), undefined, { signal }).catch(() => {});
  }
}
