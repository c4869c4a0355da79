// Serves the viewer's page and the files that the user named, to this machine alone.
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
import { recordingsAmong } from "../formats/file-names.js";
import { filesOfRecording } from "../formats/open-node.js";
import { findName } from "../formats/paths.js";
import { failedOn } from "../formats/sources/file.js";
import type { OpenOptions } from "../formats/types.js";
import type { ScoreSettings } from "../scoring/types.js";

export interface ServerOptions {
  /** The path of the built page. */
  page: string;
  recording?: string;
  options?: OpenOptions;
  settings?: ScoreSettings;
  /** The paths of tables of events, doses or marks. */
  tables?: readonly string[];
  /** How to read their times, and what turns doses into concentrations. */
  tableOptions?: object;
  /** By default, any that is free. */
  port?: number;
}

const LOOPBACK = "127.0.0.1";
/** A site that points its own name at this machine still sends that name. The port may differ, behind a tunnel. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;
const BYTES = "application/octet-stream";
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

async function checkIsFile(path: string): Promise<void> {
  if ((await stat(path).catch(failedOn(path))).isFile()) return;
  throw new EegDepthError("invalid-argument", `${path} is not a file. Name the table itself.`);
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
export async function serveViewer(given: ServerOptions): Promise<string> {
  const { page, recording, options = {}, settings = {}, tables = [], tableOptions, port = 0 } = given;
  checkInteger("port", port, 0, 65_535);
  const paths = recording === undefined ? [] : await filesOf(recording, options);
  const names = paths.map((path) => basename(path));
  // Others who share the machine can reach the port, but cannot guess this.
  const folder = `/${randomUUID()}/`;
  // Folders of their own, since two tables may share a name, and none may pass for a companion of the recording.
  const tableRoutes = tables.map((path, place) => `${folder}table/${place}/${encodeURIComponent(basename(path))}`);
  const settingsRoute = `${folder}settings/settings.json`;
  for (const path of tables) await checkIsFile(path);

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const refuse = (status: number): void => void response.writeHead(status, HEADERS).end();
    if (!OWN_HOST.test(request.headers.host ?? "")) return refuse(403);
    if (request.method !== "GET" && request.method !== "HEAD") return refuse(405);
    const [asked] = (request.url ?? "").split("?");
    if (asked === "/" || asked === "/index.html") return sendFile(request, response, page, "text/html; charset=utf-8");
    if (asked === settingsRoute) {
      return void response
        .writeHead(200, { ...HEADERS, "content-type": "application/json" })
        .end(JSON.stringify(settings));
    }
    const table = tableRoutes.findIndex((route) => decodeURIComponent(route) === decodeURIComponent(asked));
    if (table >= 0) return sendFile(request, response, tables[table], BYTES);
    // The request only picks from the list: no path is ever made of it.
    const name = asked.startsWith(folder) ? findName(names, decodeURIComponent(asked.slice(folder.length))) : undefined;
    if (name === undefined) return refuse(404);
    return sendFile(request, response, paths[names.indexOf(name)], BYTES);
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
  const fields = [
    ...mains.map((name) => ["file", folder + encodeURIComponent(name)]),
    ...(Object.keys(settings).length > 0 ? [["settings", settingsRoute]] : []),
    ...tableRoutes.map((route) => ["table", route]),
    ...Object.entries({ ...options, ...tableOptions }).filter(([, value]) => value !== undefined),
  ];
  const pairs = fields.map(([key, value]) => `${key}=${encodeURIComponent(String(value)).replaceAll("%2F", "/")}`);
  const fragment = mains.length + Object.keys(settings).length > 0 ? `#${pairs.join("&")}` : "";
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${fragment}`;
}
