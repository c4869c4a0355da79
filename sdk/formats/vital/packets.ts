// The framing of a `.vital` file: a header, then packets of a kind, a size and a body.
import type { Warning } from "../../errors/error.js";
import { viewOf } from "../encodings.js";
import { decodeText } from "../header-text.js";
import { checkLimit } from "../limits.js";
import { corrupt } from "../reader.js";
import { concatenate } from "../sources/bytes.js";

/** Gives the file's plain bytes from their start, as often as it is called. */
export type Pieces = (warnings: Warning[]) => AsyncIterable<Uint8Array>;

export const PACKET = { header: -1, track: 0, record: 1, command: 6, device: 9 } as const;

const FILE_PREFIX_BYTES = 10;
const PACKET_PREFIX_BYTES = 5;

/** Reads one packet's fields in turn. A body may stop early: fields past its end are 0 or empty. */
export class Body {
  at = 0;
  end = 0;
  readonly bytes: Uint8Array;
  readonly view: DataView;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = viewOf(bytes);
  }

  /** Steps over a field, and tells whether it was there. */
  skip(length: number): boolean {
    this.at += length;
    return this.at <= this.end;
  }

  u8(): number {
    return this.skip(1) ? this.bytes[this.at - 1] : 0;
  }

  u16(): number {
    return this.skip(2) ? this.view.getUint16(this.at - 2, true) : 0;
  }

  u32(): number {
    return this.skip(4) ? this.view.getUint32(this.at - 4, true) : 0;
  }

  f32(): number {
    return this.skip(4) ? this.view.getFloat32(this.at - 4, true) : 0;
  }

  f64(): number {
    return this.skip(8) ? this.view.getFloat64(this.at - 8, true) : 0;
  }

  text(): string {
    const length = this.u32();
    return this.skip(length) ? decodeText(this.bytes.subarray(this.at - length, this.at)) : "";
  }
}

type Visit = (kind: number, body: Body) => void;

/** Visits the whole packets from `start` on. Returns where the next begins, and how many bytes it is known to need. */
function visitPackets(body: Body, start: number, visit: Visit): { at: number; needed: number } {
  const { bytes, view } = body;
  for (let at = start; ; ) {
    if (at + PACKET_PREFIX_BYTES > bytes.length) return { at, needed: PACKET_PREFIX_BYTES };
    const needed = PACKET_PREFIX_BYTES + view.getUint32(at + 1, true);
    if (at + needed > bytes.length) return { at, needed };
    body.at = at + PACKET_PREFIX_BYTES;
    body.end = at + needed;
    visit(bytes[at], body);
    at += needed;
  }
}

/** Visits the header and each whole packet. A size is never allocated before its bytes have come. */
export async function scanPackets(source: { name: string }, pieces: Pieces, visit: Visit): Promise<Warning[]> {
  const warnings: Warning[] = [];
  let waiting: Uint8Array[] = [];
  let length = 0;
  let needed = FILE_PREFIX_BYTES;
  let inHeader = true;
  for await (const piece of pieces(warnings)) {
    waiting.push(piece);
    length += piece.length;
    checkLimit(source, "heldBytes", length);
    if (length < needed) continue;
    const body = new Body(concatenate(waiting));
    if (inHeader) {
      needed = FILE_PREFIX_BYTES + body.view.getUint16(8, true);
      if (length < needed) continue;
      body.at = FILE_PREFIX_BYTES;
      body.end = needed;
      inHeader = false;
      visit(PACKET.header, body);
    }
    const next = visitPackets(body, body.end, visit);
    waiting = [body.bytes.subarray(next.at)];
    length -= next.at;
    needed = next.needed;
  }
  if (inHeader) throw corrupt(source, "the file is cut within its header");
  if (length > 0 && warnings.length === 0) {
    warnings.push({ code: "cut-file", message: `The file ends within a packet. Its last ${length} bytes are lost.` });
  }
  return warnings;
}
