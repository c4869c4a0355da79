// What file names say: which are recordings, which belong to another file, and which are litter.

/** The name without its folders, whichever system wrote them. */
export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}

/** In lower case, without the dot. */
export function extensionOf(path: string): string {
  return /\.([^.]+)$/.exec(baseName(path))?.[1].toLowerCase() ?? "";
}

export function withExtension(path: string, extension: string): string {
  return `${baseName(path).replace(/\.[^.]+$/, "")}.${extension}`;
}

/** The entry that is `wanted`, in another case if need be: archives travel between file systems. */
export function findName(names: readonly string[], wanted: string): string | undefined {
  const lower = wanted.toLowerCase();
  return names.includes(wanted) ? wanted : names.find((name) => name.toLowerCase() === lower);
}

const RECORDING = /\.(vital|r2a|r4a|vhdr|hea|mat|npy|npz|(edf|bdf|rec|csv|tsv|txt)(\.gz)?)$/i;
const COMPANIONS: readonly (readonly [RegExp, string[]])[] = [
  [/\.(eeg|vmrk)$/i, ["vhdr"]],
  [/\.dat$/i, ["hea", "vhdr"]],
  [/\.atr$/i, ["hea"]],
  [/\.([htofem]_a|ara)$/i, ["r2a", "r4a"]],
];
const LITTER = /^(\.|~\$)|^(__MACOSX|Thumbs\.db|desktop\.ini|\$RECYCLE\.BIN|System Volume Information)$/i;
const NOTES =
  /^(readme|licen[cs]e|changes|sha\d+sums|md5sums)\b|^participants\.tsv$|_(channels|events|electrodes|scans|sessions)\.tsv$/i;

/** Whether a file or folder of this name is left by a file manager or an archiver. */
export function isLitter(name: string): boolean {
  return LITTER.test(baseName(name));
}

/** Of the file names of one folder, those to open as recordings with EEG, in their order. */
export function recordingsAmong(names: readonly string[]): string[] {
  const present = new Set(names.map((name) => baseName(name).toLowerCase()));
  const hasHeader = (name: string): boolean =>
    ["hea", "vhdr"].some((extension) => present.has(withExtension(name, extension).toLowerCase()));
  const isData = (name: string): boolean => extensionOf(name) === "mat" && hasHeader(name);
  return names.filter(
    (name) => RECORDING.test(name) && !isLitter(name) && !NOTES.test(baseName(name)) && !isData(name),
  );
}

/** For the name of a companion file, the extensions that the recording's main file may have. */
export function mainExtensionsOf(name: string): string[] {
  return COMPANIONS.find(([pattern]) => pattern.test(name))?.[1] ?? [];
}

/** Whether a file of this name is part of a recording that is opened by another name. A lone `.spa` holds no EEG. */
export function isCompanion(name: string): boolean {
  return mainExtensionsOf(name).length > 0 || extensionOf(name) === "spa";
}
