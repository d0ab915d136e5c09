import { Readable } from 'node:stream';
import type { ByteRange, CompleteStore, FileStore, StoredFile } from './file-store.ts';

async function* within(
  content: Readable,
  { start, end }: ByteRange,
  from: number,
): AsyncIterable<Uint8Array> {
  let at = from;
  for await (const chunk of content as AsyncIterable<Uint8Array>) {
    if (at + chunk.length > start) yield chunk.subarray(Math.max(0, start - at), end + 1 - at);
    at += chunk.length;
    if (at > end) return;
  }
}

/** Cuts content that starts at the byte `from` down to a range, by reading up to it. */
export function cutTo(range: ByteRange, file: StoredFile, from = 0): StoredFile {
  const content = Readable.from(within(file.content, range, from), { objectMode: false });
  content.once('close', () => file.content.destroy());
  return { bytes: file.bytes, content, range };
}

/** Makes up for the optional parts of `FileStore` that a store lacks. */
export function completeStore(store: FileStore): CompleteStore {
  return {
    put: (name, path) => store.put(name, path),
    has: (name) => store.has(name),
    delete: (name) => store.delete(name),
    list: (folder) => store.list(folder),
    localPath: store.localPath?.bind(store),
    check: store.check?.bind(store),

    async open(name, range) {
      const file = await store.open(name, range);
      return file && range && !file.range ? cutTo(range, file) : file;
    },

    async size(name) {
      if (store.size) return store.size(name);
      const file = await store.open(name);
      file?.content.destroy();
      return file?.bytes;
    },
  };
}
