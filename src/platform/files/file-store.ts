import type { Readable } from 'node:stream';

/** From one byte to another, both included. */
export interface ByteRange {
  start: number;
  end: number;
}

export interface StoredFile {
  /** Of the whole file, even when `content` is a range of it. */
  bytes: number;
  content: Readable;
  /** Set by a store that gave only the range asked for. */
  range?: ByteRange;
}

/** Where a network's files are kept. A name is a relative path with forward slashes. */
export interface FileStore {
  /** Copies a local file in. Once this resolves, the file is whole and survives a crash. */
  put(name: string, path: string): Promise<void>;
  /** A range starts inside the file. A store may ignore it, and Fakebook then skips to it. */
  open(name: string, range?: ByteRange): Promise<StoredFile | undefined>;
  has(name: string): Promise<boolean>;
  /** Deleting what is not there is no error. */
  delete(name: string): Promise<void>;
  /** The names under a folder, or all of them for `''`. */
  list(folder: string): AsyncIterable<string>;
  /** In bytes, if the file is there. */
  size?(name: string): Promise<number | undefined>;
  /** Where the file is, or would be, on this machine. It is only to be read. */
  localPath?(name: string): string;
  /** What keeps the store from erasing files, in sentences for `doctor`. */
  check?(): Promise<string[]>;
}

/** A store that tells sizes and keeps to ranges. `completeStore` makes one of any other. */
export interface CompleteStore extends FileStore {
  size(name: string): Promise<number | undefined>;
}

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** A store that also takes a file whose length is not yet known. */
export interface StreamingStore extends CompleteStore {
  /** If `content` throws, nothing is stored. */
  write(name: string, content: Chunks): Promise<void>;
}
