// A WFDB annotation file (`.atr`): 16-bit words, each a 6-bit code above a 10-bit number.
import { viewOf } from "../encodings.js";
import { decodeText } from "../header-text.js";
import { checkLimit } from "../limits.js";
import type { Annotation, ByteSource } from "../types.js";

/** The customary symbol of each code. */
const SYMBOLS = ' NLRaVFJASEj/Q~ | sT*D"=pB^t+u?![]en@xf()r';
const SKIP = 59;
const NOTE = 63;

export async function readWfdbAnnotations(source: ByteSource, frameRate: number): Promise<Annotation[]> {
  checkLimit(source, "headerBytes", source.size);
  const bytes = await source.read(0, source.size);
  const view = viewOf(bytes);
  const found: { ticks: number; text: string }[] = [];
  let ticks = 0;
  let ticksPerSecond = frameRate;
  for (let at = 0; at + 2 <= bytes.length; ) {
    const word = view.getUint16(at, true);
    const code = word >> 10;
    const number = word & 0x3ff;
    at += 2;
    if (word === 0) break;
    if (code === SKIP && at + 4 <= bytes.length) {
      ticks += (view.getInt16(at, true) << 16) | view.getUint16(at + 2, true);
      at += 4;
    } else if (code === NOTE) {
      const [text] = decodeText(bytes.subarray(at, at + number)).split("\0");
      ticksPerSecond = Number(/^## time resolution: *([\d.]+)/.exec(text)?.[1]) || ticksPerSecond;
      if (text && found.length > 0) found[found.length - 1].text = text;
      at += number + (number & 1);
    } else if (code < SKIP) {
      ticks += number;
      if (code > 0) found.push({ ticks, text: SYMBOLS[code]?.trim() || `${code}` });
    }
  }
  return found
    .filter(({ text }) => !text.startsWith("## "))
    .map(({ ticks, text }) => ({ onset: ticks / ticksPerSecond, duration: 0, text }));
}
