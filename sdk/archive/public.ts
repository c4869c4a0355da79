export type { ArchiveOptions, ArchiveProgress, ArchiveResult } from "./options.js";
export { scoreArchive } from "./score-archive.js";
