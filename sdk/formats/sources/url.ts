// A file on a web server, read by range requests. Where those cannot be used, it is fetched whole, once.
import type { ByteSource } from "../types.js";
import { concatenate, keepingReads, unreadable } from "./bytes.js";
import { type AccessOptions, type Answer, HttpFile, Refusal } from "./http.js";

/** One request fetches enough for the header of nearly any file. */
const HEAD_BYTES = 1 << 17;

export interface UrlAccess extends AccessOptions {
  /** Hears of each companion that is taken to be absent because the server would not give it. */
  onForbidden(refusal: Refusal): void;
}

export interface UrlSource extends ByteSource {
  /** The URL up to its last slash, without secrets. */
  readonly folder: string;
}

/** The last part of the path alone, since a query may hold a signature that must not reach a log. */
function nameOf(url: URL): string {
  const name = url.pathname.slice(url.pathname.lastIndexOf("/") + 1) || "recording";
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** Across origins a page sees this header only where the server exposes it. */
function contentRange({ headers }: Answer): { first?: number; size?: number } {
  const [, first, size] = /(?:(\d+)-\d+|\*)\/(\d+)?/.exec(headers.get("content-range") ?? "") ?? [];
  return { first: first ? Number(first) : undefined, size: size ? Number(size) : undefined };
}

/** Servers mark the tag of a file that they compress on its way. */
const tagOf = ({ headers }: Answer): string | undefined =>
  headers.get("etag")?.replace(/^W\/|-(gzip|br|zstd)(?="$)/g, "");

function isSameVersion(opened: Answer, later: Answer): boolean {
  const differ = (a?: string | null, b?: string | null): boolean => Boolean(a && b && a !== b);
  if (differ(tagOf(opened), tagOf(later))) return false;
  // A strong tag vouches for every byte, and mirrors of one file may differ in its date.
  const areStrong = [opened, later].every(({ headers }) => headers.get("etag")?.startsWith('"'));
  return areStrong || !differ(opened.headers.get("last-modified"), later.headers.get("last-modified"));
}

/** Undefined where the server does not tell. */
async function sizeOf(file: HttpFile, first: Answer): Promise<number | undefined> {
  const { size } = contentRange(first);
  if (size !== undefined) return size;
  // A URL that is signed for GET refuses HEAD.
  const head = await file.request("HEAD").catch((error) => {
    if (!(error instanceof Refusal)) throw error;
  });
  const stated = Number(head?.headers.get("content-length"));
  if (!(stated > 0)) return undefined;
  // That may be the size after compression. If it is the true one, two bytes from the last are one byte.
  return (await file.request("GET", [stated - 1, stated + 1])).bytes.length === 1 ? stated : undefined;
}

async function openBytes(file: HttpFile, name: string): Promise<Pick<ByteSource, "size" | "read">> {
  async function fetchWhole(): Promise<Answer> {
    const answer = await file.request("GET");
    const isAll = answer.status !== 206 || (!answer.isEncodedPart && answer.bytes.length === contentRange(answer).size);
    if (!isAll) throw unreadable(name, "the server sends neither usable ranges nor the whole file");
    return answer;
  }

  let opened = await file.request("GET", [0, HEAD_BYTES]);
  const sizeByRanges = opened.status === 206 && !opened.isEncodedPart ? await sizeOf(file, opened) : undefined;
  if (opened.status === 206 && sizeByRanges === undefined) opened = await fetchWhole();
  const size = sizeByRanges ?? contentRange(opened).size ?? opened.bytes.length;
  /** The start of the file, or all of it. */
  let held = contentRange(opened).first ? new Uint8Array(0) : opened.bytes;

  /** At least one byte from `offset`, and none from `end`. */
  async function fetchFrom(offset: number, end: number): Promise<Uint8Array> {
    const asked = await file.request("GET", [offset, end]);
    const answer = asked.isEncodedPart ? await fetchWhole() : asked;
    const range = contentRange(answer);
    const isWhole = answer.status !== 206 && range.first === undefined;
    const sizeNow = isWhole ? answer.bytes.length : (range.size ?? size);
    if (sizeNow !== size || !isSameVersion(opened, answer))
      throw unreadable(name, "it has changed since it was opened");
    if (isWhole) held = answer.bytes;
    const first = isWhole ? 0 : (range.first ?? offset);
    if (first > offset || first + answer.bytes.length <= offset) {
      throw unreadable(name, "the server sends another range than the one asked for");
    }
    return answer.bytes.subarray(offset - first, end - first);
  }

  async function read(offset: number, length: number): Promise<Uint8Array> {
    const end = Math.min(size, offset + length);
    const pieces: Uint8Array[] = [];
    for (let at = offset; at < end; at += pieces[pieces.length - 1].length) {
      pieces.push(at < held.length ? held.subarray(at, end) : await fetchFrom(at, end));
    }
    return concatenate(pieces);
  }

  const readKept = keepingReads(size, read);
  return { size, read: (offset, length) => (offset + length <= held.length ? read : readKept)(offset, length) };
}

/** A bucket answers 403 for an object that is not there, and so does a signature that was made for another file. */
export const isForbidden = (error: unknown): error is Refusal =>
  error instanceof Refusal && [400, 401, 403].includes(error.status);

export async function urlSource(url: URL, access: UrlAccess): Promise<UrlSource> {
  const name = nameOf(url);
  async function sibling(other: string): Promise<ByteSource | undefined> {
    // Neither a blob: nor a data: URL has a folder.
    if (!URL.canParse(".", url.href)) return undefined;
    try {
      // The query goes along, since a token may hold for the whole folder.
      return await urlSource(new URL(encodeURIComponent(other) + url.search, url), access);
    } catch (error) {
      if (isForbidden(error)) access.onForbidden(error);
      else if (!(error instanceof Refusal && error.code === "not-found")) throw error;
      return undefined;
    }
  }
  const folder = url.origin + url.pathname.slice(0, url.pathname.lastIndexOf("/"));
  return { name, folder, sibling, ...(await openBytes(new HttpFile(url, name, access), name)) };
}
