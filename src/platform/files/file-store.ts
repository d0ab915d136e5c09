import type { Readable } from 'node:stream';

export interface StoredFile {
  bytes: number;
  content: Readable;
}

/** Where a network's files are kept. A name is a relative path with forward slashes. */
export interface FileStore {
  /** Copies a local file in. Once this resolves, the file is whole and survives a crash. */
  put(name: string, path: string): Promise<void>;
  open(name: string): Promise<StoredFile | undefined>;
  has(name: string): Promise<boolean>;
  /** Deleting what is not there is no error. */
  delete(name: string): Promise<void>;
  /** The names under a folder, or all of them for `''`. */
  list(folder: string): AsyncIterable<string>;
  /** What keeps the store from erasing files, in sentences for `doctor`. */
  check?(): Promise<string[]>;
}
