// What file names say: which are recordings, which belong to another file, and which are litter.
import { baseName, extensionOf, withExtension } from "./paths.js";
import { FORMATS } from "./registry.js";

const LITTER = /^(\.|~\$)|^(__MACOSX|Thumbs\.db|desktop\.ini|\$RECYCLE\.BIN|System Volume Information)$/i;
const NOTES =
  /^(readme|licen[cs]e|changes|sha\d+sums|md5sums)\b|^participants\.tsv$|_(channels|events|electrodes|scans|sessions)\.tsv$/i;

/** Whether a file or folder of this name is left by a file manager or an archiver. */
export function isLitter(name: string): boolean {
  return LITTER.test(baseName(name));
}

/** A recording that is one file may be gzipped. */
function isRecording(name: string): boolean {
  const plain = extensionOf(name.replace(/\.gz$/i, ""));
  return FORMATS.some(({ extensions, companions }) => extensions.includes(companions ? extensionOf(name) : plain));
}

/** Of the file names of one folder, those to open as recordings with EEG, in their order. */
export function recordingsAmong(names: readonly string[]): string[] {
  const present = new Set(names.map((name) => baseName(name).toLowerCase()));
  // A header may name a MATLAB file for its samples.
  const isData = (name: string): boolean =>
    extensionOf(name) === "mat" && ["hea", "vhdr"].some((main) => present.has(withExtension(name, main).toLowerCase()));
  return names.filter((name) => isRecording(name) && !isLitter(name) && !NOTES.test(baseName(name)) && !isData(name));
}

/** For the name of a companion file, the extensions that the recording's main file may have. */
export function mainExtensionsOf(name: string): string[] {
  return FORMATS.flatMap(({ extensions, companions }) => (companions?.includes(extensionOf(name)) ? extensions : []));
}

/** Whether a file of this name is part of a recording that is opened by another name. A lone `.spa` holds no EEG. */
export function isCompanion(name: string): boolean {
  return mainExtensionsOf(name).length > 0 || extensionOf(name) === "spa";
}
