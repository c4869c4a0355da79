// A chart's data inside a page: JSON, with typed arrays in base64 and nothing that could end a script element.

const ARRAYS = { float32: Float32Array, uint8: Uint8Array };
/** Few enough to pass as arguments. */
const BYTES_AT_ONCE = 4096;

function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = "";
  for (let at = 0; at < bytes.length; at += BYTES_AT_ONCE) {
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + BYTES_AT_ONCE));
  }
  return btoa(text);
}

export function pack(data: unknown): string {
  const text = JSON.stringify(data, (_, value) => {
    const type = Object.entries(ARRAYS).find(([, Type]) => value instanceof Type)?.[0];
    return type ? { packed: type, base64: toBase64(value) } : value;
  });
  return text.replaceAll("<", "\\u003c");
}

export function unpack<Data>(text: string): Data {
  return JSON.parse(text, (_, value) => {
    if (typeof value?.base64 !== "string") return value;
    const bytes = Uint8Array.from(atob(value.base64), (symbol) => symbol.charCodeAt(0));
    return new ARRAYS[value.packed as keyof typeof ARRAYS](bytes.buffer);
  });
}
