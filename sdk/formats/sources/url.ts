// A file on a web server, read by range requests. A server without them sends it whole, once.
import { EegDepthError } from "../../errors/error.js";
import { checkLimit } from "../limits.js";
import type { ByteSource } from "../types.js";
import { bytesSource, keepingReads, unreadable } from "./bytes.js";

/** One request fetches enough for the header of nearly any file. */
const HEAD_BYTES = 1 << 17;
const TIMEOUT_MS = 300_000;

/** The last part of the path alone, since a query may hold a signature that must not reach a log. */
function nameOf(url: URL): string {
  const name = url.pathname.slice(url.pathname.lastIndexOf("/") + 1) || "recording";
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

async function request(url: URL, init: RequestInit): Promise<{ response: Response; bytes: Uint8Array }> {
  const name = nameOf(url);
  try {
    const response = await fetch(url, { ...init, signal: AbortSignal.timeout(TIMEOUT_MS) });
    // 416 is the answer to any range of an empty file.
    if (!response.ok && response.status !== 416) {
      await response.body?.cancel();
      const code = response.status === 404 ? "not-found" : "unreadable";
      throw new EegDepthError(code, `${name}: the server answered ${response.status}.`);
    }
    if (init.method !== "HEAD") checkLimit({ name }, "heldBytes", Number(response.headers.get("content-length")) || 0);
    const bytes = new Uint8Array(await response.arrayBuffer());
    return { response, bytes: response.ok ? bytes : new Uint8Array(0) };
  } catch (error) {
    throw error instanceof EegDepthError ? error : unreadable(name, (error as Error).cause ?? error);
  }
}

function requestRange(url: URL, offset: number, length: number): ReturnType<typeof request> {
  return request(url, { headers: { Range: `bytes=${offset}-${offset + length - 1}` } });
}

async function sizeOf(url: URL, partial: Response): Promise<number> {
  // Across origins a page sees Content-Range only where the server exposes it.
  const total = /\/(\d+)$/.exec(partial.headers.get("content-range") ?? "")?.[1];
  const size = total ?? (await request(url, { method: "HEAD" })).response.headers.get("content-length");
  if (!size) throw unreadable(nameOf(url), "the server does not give its size");
  return Number(size);
}

export async function urlSource(url: URL): Promise<ByteSource> {
  const name = nameOf(url);
  const sibling = (other: string): Promise<ByteSource | undefined> =>
    urlSource(new URL(encodeURIComponent(other) + url.search, url)).catch((error: EegDepthError) => {
      if (error.code !== "not-found") throw error;
      return undefined;
    });
  const { response, bytes: head } = await requestRange(url, 0, HEAD_BYTES);
  if (response.status !== 206) return { ...bytesSource(head, name), sibling };
  const size = await sizeOf(url, response);
  const version = response.headers.get("etag");

  async function read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(size, offset + length);
    if (end <= head.length || end <= offset) return head.subarray(offset, end);
    const { response, bytes } = await requestRange(url, offset, end - offset);
    if (response.headers.get("etag") !== version) throw unreadable(name, "it has changed since it was opened");
    return response.status === 206 ? bytes.subarray(0, end - offset) : bytes.subarray(offset, end);
  }

  const readKept = keepingReads(size, read);
  return {
    name,
    size,
    sibling,
    read: (offset, length) => (offset + length <= head.length ? read : readKept)(offset, length),
  };
}
