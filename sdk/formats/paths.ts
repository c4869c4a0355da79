// The parts of a file's name, whichever system wrote it.

/** The name without its folders. */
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
