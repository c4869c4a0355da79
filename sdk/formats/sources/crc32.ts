// The checksum of gzip (RFC 1952), which fflate does not check. Four tables take four bytes a step.
import { viewOf } from "../encodings.js";

const POLYNOMIAL = 0xedb88320;

let tables: Int32Array | undefined;

function makeTables(): Int32Array {
  const made = new Int32Array(4 * 256);
  for (let i = 0; i < made.length; i++) {
    let remainder = i < 256 ? i : made[i - 256];
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
    made[i] = remainder;
  }
  return made;
}

function update(table: Int32Array, before: number, bytes: Uint8Array): number {
  const view = viewOf(bytes);
  let crc = before;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    crc ^= view.getInt32(at, true);
    crc =
      table[768 + (crc & 255)] ^
      table[512 + ((crc >>> 8) & 255)] ^
      table[256 + ((crc >>> 16) & 255)] ^
      table[crc >>> 24];
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 255];
  return crc;
}

export function createCrc32(): { add(bytes: Uint8Array): void; value(): number } {
  const native = globalThis.process?.getBuiltinModule?.("zlib").crc32;
  let crc = -1;
  return {
    add(bytes) {
      if (native) crc = ~native(bytes, ~crc >>> 0);
      else {
        tables ??= makeTables();
        crc = update(tables, crc, bytes);
      }
    },
    value: () => ~crc >>> 0,
  };
}
