// Where a queue is. The URL is never quoted, since it may hold a password.
import { isIP } from "node:net";
import { invalid } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";
import { textWithoutSecrets } from "../../formats/sources/secrets.js";

export interface QueueAddress {
  /** `redis://[user:password@]host:port[/database]`, or `rediss://` for TLS. Of a cluster, any one node. */
  redis: string;
  /** `eeg-depth` by default. Queues of different names share a server and nothing else. */
  queue?: string;
}

/** By the names that ioredis gives them. */
export interface ServerOptions {
  host: string;
  port: number;
  db: number;
  family?: number;
  username?: string;
  password?: string;
  tls?: { servername?: string };
}

const DEFAULT_PORT = 6379;

/** People paste passwords as they are, so a `%` that begins no escape stands for itself. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A password may also hold `/`, `?` or `#`, at which a URL parser would take its start for the host. */
function splitCredentials(redis: string): { url: string; username?: string; password?: string } {
  const start = redis.indexOf("//") + 2;
  const end = redis.split(/[?&](?:username|password)=/)[0].lastIndexOf("@");
  if (end < 0) return { url: redis };
  const [username, ...password] = redis.slice(start, end).split(":");
  return {
    url: redis.slice(0, start) + redis.slice(end + 1),
    username: decoded(username),
    password: decoded(password.join(":")),
  };
}

function serverOptions(redis: unknown): ServerOptions {
  const { url, ...credentials } = splitCredentials(
    typeof redis === "string" && /^rediss?:\/\//.test(redis) ? redis : "",
  );
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  const query = Object.fromEntries(parsed?.searchParams ?? []);
  const database = parsed?.pathname.slice(1) || query.db || "0";
  if (!parsed?.hostname || !/^\d+$/.test(database)) {
    const message = "redis (--redis) must be a URL such as redis://host:6379, or redis://user:password@host:6379/0.";
    throw new EegDepthError("invalid-argument", message);
  }
  const host = parsed.hostname.replace(/^\[|\]$/g, "");
  return {
    ...query,
    ...credentials,
    ...(query.family && { family: Number(query.family) }),
    // Hosted servers tell their customers apart by the name. An address may not be sent as one.
    ...(parsed.protocol === "rediss:" && { tls: isIP(host) ? {} : { servername: host } }),
    host,
    port: Number(parsed.port || DEFAULT_PORT),
    db: Number(database),
  };
}

export function checkAddress(address: QueueAddress): { server: ServerOptions; name: string } {
  const { redis, queue: name = "eeg-depth" } = address ?? {};
  const server = serverOptions(redis);
  if (typeof name !== "string" || !/^[\w.-]+$/.test(name)) {
    throw invalid("queue", "a name of letters, digits, dots and hyphens", textWithoutSecrets(String(name), []));
  }
  return { server, name };
}

/** A server may quote the command that it refuses, password and all. */
export function reasonOf(address: QueueAddress, error: unknown): string {
  const { message, code } = error as NodeJS.ErrnoException;
  return textWithoutSecrets(message || String(code), [checkAddress(address).server.password ?? ""]);
}

/** Without the error as its cause, because that holds the command. */
export function unusable(address: QueueAddress, error: unknown): EegDepthError {
  const { host, port, db } = checkAddress(address).server;
  const place = `${host}:${port}${db > 0 ? `, database ${db}` : ""}`;
  return new EegDepthError("queue-unreachable", `Cannot use Redis at ${place}: ${reasonOf(address, error)}`);
}
