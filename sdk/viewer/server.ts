// Serves the viewer's page and one recording's files to this machine alone.
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename } from "node:path";
import { pipeline } from "node:stream/promises";
import { checkInteger } from "../errors/checks.js";
import { EegDepthError } from "../errors/error.js";
import { findName, recordingsAmong } from "../formats/file-names.js";
import { filesOfRecording } from "../formats/open-node.js";
import type { OpenOptions } from "../formats/types.js";

export interface ServerOptions {
  /** The path of the built page. */
  page: string;
  recording?: string;
  options?: OpenOptions;
  /** By default, any that is free. */
  port?: number;
}

const LOOPBACK = "127.0.0.1";
/** A site that points its own name at this machine still sends that name. The port may differ, behind a tunnel. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const HEADERS = {
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
  "cross-origin-resource-policy": "same-origin",
};

/** The page asks for what a file leaves open, so that is no reason to refuse it. */
async function filesOf(recording: string, options?: OpenOptions): Promise<string[]> {
  try {
    return await filesOfRecording(recording, options);
  } catch (error) {
    const canAsk = error instanceof EegDepthError && ["needs-rate", "needs-unit", "ambiguous"].includes(error.code);
    if (canAsk) return [recording];
    throw error;
  }
}

async function sendFile(request: IncomingMessage, response: ServerResponse, path: string, type: string): Promise<void> {
  const { size, mtimeMs } = await stat(path);
  const range = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? "");
  const start = Number(range?.[1] ?? 0);
  const end = Math.min(size - 1, Number(range?.[2] || Infinity));
  if (range && start > end) return void response.writeHead(416, { "content-range": `bytes */${size}` }).end();
  response.writeHead(range ? 206 : 200, {
    ...HEADERS,
    ...(range && { "content-range": `bytes ${start}-${end}/${size}` }),
    "accept-ranges": "bytes",
    "content-type": type,
    "content-length": end - start + 1,
    etag: `"${size}-${mtimeMs}"`,
  });
  if (request.method === "HEAD" || size === 0) response.end();
  else await pipeline(createReadStream(path, { start, end }), response);
}

/** Starts the server and gives the address to open. */
export async function serveViewer({ page, recording, options = {}, port = 0 }: ServerOptions): Promise<string> {
  checkInteger("port", port, 0, 65_535);
  const paths = recording === undefined ? [] : await filesOf(recording, options);
  const names = paths.map((path) => basename(path));
  // Others who share the machine can reach the port, but cannot guess this.
  const folder = `/${randomUUID()}/`;

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const refuse = (status: number): void => void response.writeHead(status, HEADERS).end();
    if (!OWN_HOST.test(request.headers.host ?? "")) return refuse(403);
    if (request.method !== "GET" && request.method !== "HEAD") return refuse(405);
    const [asked] = (request.url ?? "").split("?");
    if (asked === "/" || asked === "/index.html") return sendFile(request, response, page, "text/html; charset=utf-8");
    // The request only picks from the list: no path is ever made of it.
    const name = asked.startsWith(folder) ? findName(names, decodeURIComponent(asked.slice(folder.length))) : undefined;
    if (name === undefined) return refuse(404);
    return sendFile(request, response, paths[names.indexOf(name)], "application/octet-stream");
  }

  const server = createServer((request, response) => {
    answer(request, response).catch(() => (response.headersSent ? response.destroy() : response.writeHead(404).end()));
  });
  await once(server.listen(port, LOOPBACK), "listening").catch((cause: NodeJS.ErrnoException) => {
    const reason = cause.code === "EADDRINUSE" ? "is in use" : `cannot be used (${cause.code})`;
    const message = `Port ${port} ${reason}. Choose another with --port, or leave it out to get a free one.`;
    throw new EegDepthError("invalid-argument", message, { cause });
  });

  // The page finds companion files beside these.
  const mains = options.join ? recordingsAmong(names) : names.slice(0, 1);
  const given = new URLSearchParams(Object.entries(options).map(([key, value]) => [key, String(value)]));
  const files = mains.map((name) => `file=${folder}${encodeURIComponent(encodeURIComponent(name))}`);
  const fragment = mains.length > 0 ? `#${[...files, String(given)].filter(Boolean).join("&")}` : "";
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${fragment}`;
}
