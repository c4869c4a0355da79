// Hands the user a file that the page has made.
import { element } from "./dom.js";

/** Long enough for any browser to have begun to save the file. */
const DOWNLOAD_LIFETIME_MS = 60_000;

/** The browser makes `name` fit its file system. */
export function saveFile(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFETIME_MS);
}

export function savePng(canvas: HTMLCanvasElement, name: string): void {
  canvas.toBlob((png) => png && saveFile(png, `${name}.png`));
}
