// Requests for one URL, repeated while the server or the network fails for the moment.
import { abortedError, onAbort, scopedSignal, throwIfAborted } from "../../errors/abort.js";
import { EegDepthError } from "../../errors/error.js";
import { checkLimit } from "../limits.js";
import { chunksOf, concatenate } from "./bytes.js";
import { textWithoutSecrets } from "./secrets.js";

/** How a source is reached. None of it is stored, or shown in a message. */
export interface AccessOptions {
  /** Sent with every request for a URL and for its companions, such as `Authorization`. */
  headers?: Readonly<Record<string, string>> | Iterable<readonly [string, string]>;
  /** Makes the requests in place of the global `fetch`: to renew a token, sign, or go through a proxy. */
  fetch?(url: string, init: RequestInit): Promise<Response>;
  /** Stops the opening and every later read, which then reject as `aborted`. */
  signal?: AbortSignal;
}

export interface Answer {
  status: number;
  headers: Headers;
  /** Of a range, maybe only the start. */
  bytes: Uint8Array;
  /** A range of compressed bytes, which cannot be inflated by itself. Its `bytes` are not to be used. */
  isEncodedPart: boolean;
}

/** With the waits below, these outlast a failure of 4 to 8 s. */
const ATTEMPTS = 6;
/** A server that has never answered is more likely a wrong address than a busy one. */
const ATTEMPTS_WITHOUT_CONTACT = 3;
const FIRST_WAIT_MS = 250;
/** A longer `Retry-After` is reported, and left to the caller. */
const LONGEST_WAIT_MS = 60_000;
const LONGEST_SILENCE_MS = 300_000;
const BROKEN_CONNECTION = ["ECONNRESET", "EPIPE", "UND_ERR_SOCKET"];
/** Other values, such as `aws-chunked`, are stored with objects whose bytes are plain. */
const COMPRESSION = /gzip|deflate|\bbr\b|zstd|compress/i;

/** The server's last word on a request. */
export class Refusal extends EegDepthError {
  readonly file: string;
  readonly status: number;

  constructor(file: string, status: number, detail = "") {
    super([404, 410].includes(status) ? "not-found" : "unreadable", `${file}: the server answered ${status}${detail}.`);
    this.file = file;
    this.status = status;
  }
}

const isPassing = (status: number): boolean => status === 408 || status === 429 || (status >= 500 && status !== 501);

/** The header holds seconds or a date. */
function retryAfterMs(headers: Headers): number {
  const value = headers.get("retry-after") ?? "";
  return (/^[\d.]+$/.test(value) ? 1000 * Number(value) : Date.parse(value) - Date.now()) || 0;
}

/** Doubling, and partly random so that many readers do not come back together. */
const backoffMs = (attempt: number): number => FIRST_WAIT_MS * (1 << (attempt - 1)) * (0.5 + Math.random() / 2);

function wait(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      stopListening();
      resolve();
    }, milliseconds);
    const stopListening = onAbort(signal, () => {
      clearTimeout(timer);
      reject(abortedError(signal));
    });
  });
}

/** `fetch` refuses a URL with a password, so it goes into a header. Its escapes stand for bytes. */
function basicAuthorization({ username, password }: URL): string {
  const byteOf = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  return `Basic ${btoa(`${username}:${password}`.replace(/%([\da-f]{2})/gi, byteOf))}`;
}

export class HttpFile {
  private readonly name: string;
  private readonly address: string;
  private readonly headers: Headers;
  private readonly access: AccessOptions;
  private hadContact = false;

  constructor(url: URL, name: string, access: AccessOptions) {
    this.name = name;
    this.access = access;
    this.headers = new Headers(access.headers as HeadersInit);
    if ((url.username || url.password) && !this.headers.has("authorization")) {
      this.headers.set("authorization", basicAuthorization(url));
    }
    this.address = Object.assign(new URL(url), { username: "", password: "" }).href;
  }

  /** `range` is from its first byte up to, but without, its second. */
  async request(method: "GET" | "HEAD", range?: readonly [number, number]): Promise<Answer> {
    const { name, access } = this;
    for (let attempt = 1; ; attempt++) {
      throwIfAborted(access.signal);
      const headers = Object.fromEntries(this.headers);
      // Chromium reports a compressed range as a failure of the network, so the last hope is the whole file.
      const isLastHope = !this.hadContact && attempt === ATTEMPTS_WITHOUT_CONTACT;
      if (range && !isLastHope) headers.range = `bytes=${range[0]}-${range[1] - 1}`;
      const answer = await this.requestOnce(method, headers).catch((error) => this.throwIfFinal(error, attempt));
      // 416 is the answer to a range beyond the end, and so to any range of an empty file.
      if (answer && ((answer.status >= 200 && answer.status < 300) || answer.status === 416)) return answer;
      const asked = answer ? retryAfterMs(answer.headers) : 0;
      if (answer) {
        const { status } = answer;
        if (!isPassing(status)) throw new Refusal(name, status);
        if (attempt === ATTEMPTS) throw new Refusal(name, status, `, at the last of ${attempt} attempts`);
        if (asked > LONGEST_WAIT_MS)
          throw new Refusal(name, status, `, and to come back in ${Math.ceil(asked / 1000)} s`);
      }
      await wait(Math.max(asked, backoffMs(attempt)), access.signal);
    }
  }

  private throwIfFinal(error: unknown, attempt: number): undefined {
    throwIfAborted(this.access.signal);
    if (error instanceof EegDepthError) throw error;
    const cause = ((error as Error | undefined)?.cause ?? error) as { code?: string; message?: string } | undefined;
    this.hadContact ||= BROKEN_CONNECTION.includes(cause?.code ?? "");
    if (attempt < (this.hadContact ? ATTEMPTS : ATTEMPTS_WITHOUT_CONTACT)) return undefined;
    // The error itself is not passed on as the cause: it may quote the request.
    const secrets = [...this.headers.values()].flatMap((value) => value.split(/[\s;=]/));
    const reason = textWithoutSecrets(String(cause?.message || cause?.code || cause), secrets);
    throw new EegDepthError("unreadable", `${this.name} cannot be read: ${reason}.`);
  }

  private async requestOnce(method: string, headers: Record<string, string>): Promise<Answer> {
    const { fetch = globalThis.fetch } = this.access;
    // Ending the scope also drops a body that has not been read.
    const scope = scopedSignal(this.access.signal);
    let silence = setTimeout(scope.end, LONGEST_SILENCE_MS);
    const onData = (): void => {
      clearTimeout(silence);
      silence = setTimeout(scope.end, LONGEST_SILENCE_MS);
    };
    try {
      const response = await fetch(this.address, { method, headers, signal: scope.signal });
      this.hadContact = true;
      return await this.receive(response, method === "GET", onData);
    } catch (error) {
      if (!scope.signal.aborted) throw error;
      throw new EegDepthError("timeout", `${this.name}: the server was silent for ${LONGEST_SILENCE_MS / 1000} s.`);
    } finally {
      clearTimeout(silence);
      scope.end();
    }
  }

  private async receive(
    { ok, status, headers, body }: Response,
    hasBody: boolean,
    onData: () => void,
  ): Promise<Answer> {
    const isPart = status === 206;
    const isEncodedPart = isPart && COMPRESSION.test(headers.get("content-encoding") ?? "");
    const answer = { status, headers, bytes: new Uint8Array(0), isEncodedPart };
    if (!ok || !hasBody || isEncodedPart) return answer;
    const stated = Number(headers.get("content-length") ?? Number.NaN);
    checkLimit({ name: this.name }, "heldBytes", stated || 0);
    const pieces: Uint8Array[] = [];
    let received = 0;
    try {
      for await (const piece of body ? chunksOf(body) : []) {
        onData();
        received += piece.length;
        checkLimit({ name: this.name }, "heldBytes", received);
        pieces.push(piece);
      }
    } catch (error) {
      // Without its Content-Range, nothing shows that the start of a range is plain bytes.
      const canGoOn = isPart && received > 0 && headers.has("content-range");
      if (error instanceof EegDepthError || !canGoOn) throw error;
      return { ...answer, bytes: concatenate(pieces) };
    }
    if (isPart && received === 0 && !(stated > 0)) throw new Error("the server sends empty ranges");
    // Across origins a page does not see Content-Encoding, but it does see the length before inflating.
    return { ...answer, bytes: concatenate(pieces), isEncodedPart: isPart && stated >= 0 && stated !== received };
  }
}
