// The value of a setting as people type it.

/** `8-13` is a band; anything else is JSON or plain text. */
export function parseSettingValue(text: string): unknown {
  const band = /^(\d*\.?\d+)-(\d*\.?\d+)$/.exec(text);
  if (band) return [Number(band[1]), Number(band[2])];
  if (text.trim() !== "" && Number.isFinite(Number(text))) return Number(text);
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
