// Bytes as printable text that gzips nearly as well as the bytes do. Base64 cuts across them, which hides their
// repeats from gzip and costs a quarter more. Here each of the commonest bytes is one character, and the rest are two.

export interface PackedBytes {
  text: string;
  /** The 256 byte values, commonest first. */
  order: readonly number[];
}

const FIRST_CHARACTER = 40;
const SINGLES = 84;

export function packBytes(bytes: Uint8Array): PackedBytes {
  const counts = new Uint32Array(256);
  for (const byte of bytes) counts[byte]++;
  const order = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const codes = order.map((_, byte) => {
    const rank = order.indexOf(byte);
    const digits = rank < SINGLES ? [rank] : [SINGLES + (rank & 1), (rank - SINGLES) >> 1];
    return String.fromCharCode(...digits.map((digit) => FIRST_CHARACTER + digit));
  });
  return { text: Array.from(bytes, (byte) => codes[byte]).join(""), order };
}

export function unpackBytes({ text, order }: PackedBytes): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const digit = text.charCodeAt(i) - FIRST_CHARACTER;
    bytes[length++] = order[digit < SINGLES ? digit : digit + 2 * (text.charCodeAt(++i) - FIRST_CHARACTER)];
  }
  return bytes.subarray(0, length);
}
