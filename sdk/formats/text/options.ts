import { checkChoice, invalid } from "../../errors/checks.js";
import { EegDepthError } from "../../errors/error.js";
import type { TextOptions } from "../types.js";

export function decoderFor(encoding: string): TextDecoder {
  const aliases: Record<string, string> = { 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5" };
  try {
    return new TextDecoder(aliases[String(encoding).replace(/^cp/i, "")] ?? encoding);
  } catch (cause) {
    const message = `encoding (--encoding) must be a name such as utf-8, windows-1251 or shift_jis, but is "${encoding}".`;
    throw new EegDepthError("invalid-argument", message, { cause });
  }
}

export function checkTextOptions({ decimal, dateOrder, encoding }: TextOptions): void {
  if (![undefined, ".", ","].includes(decimal)) throw invalid("decimal (--decimal)", '"." or ","', decimal);
  if (dateOrder !== undefined) checkChoice("dateOrder (--date-order)", dateOrder, ["dmy", "mdy"]);
  if (encoding !== undefined) decoderFor(encoding);
}
