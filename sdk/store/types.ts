/** What is at a path. */
export interface Stored {
  readonly kind: "file" | "folder" | "other";
  readonly size: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
  /** While this stays the same, the file has not been touched. */
  readonly stamp: string;
  /** The same for every path to one file. */
  readonly identity: string;
}

/**
 * What lies below a folder, by paths made from its `absolutePath`. A bucket answers from one paged listing, as it was
 * then; a disk looks when it is asked.
 */
export interface Listing {
  /** Undefined if nothing is there. */
  stat(path: string): Stored | undefined;
  /** Of files and folders, in no order. None for a folder that does not exist. */
  names(folder: string): string[];
}

export type Pieces = Iterable<Uint8Array | string> | AsyncIterable<Uint8Array | string>;

/**
 * Files on a disk, or objects in a bucket. A file appears whole or not at all, and a change has reached lasting storage
 * when its call returns. Every failure is an `EegDepthError`.
 */
export interface Store {
  /** Undefined if nothing is there. With `filesOnly`, a bucket spends no request on looking for a folder. */
  stat(path: string, filesOnly?: boolean): Promise<Stored | undefined>;
  /** With `isShallow`, a bucket lists only the folder's own files. */
  list(folder: string, isShallow?: boolean): Promise<Listing>;
  /** Costs the same however much the folder holds. */
  isEmpty(folder: string): Promise<boolean>;
  /** A small file, or its first `length` bytes, or if that is negative its last. Undefined if there is no such file. */
  read(path: string, length?: number): Promise<Uint8Array | undefined>;
  write(path: string, pieces: Pieces): Promise<void>;
  /** Takes over a finished local file, which for a disk must be on the same file system. */
  moveIn(localPath: string, path: string): Promise<void>;
  /** A file that is not there is no failure. */
  remove(path: string): Promise<void>;
}
