import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { flush } from '../../../platform/files/disk-store.ts';
import type { StoredFile } from '../../../platform/files/file-store.ts';
import { SetupError } from '../../../platform/setup-error.ts';
import { type Entry, entrySchema, type Label, labelSchema, type PooledFile } from './entries.ts';
import { bytesAt, CLOSING_BYTES, checkSeal, OPENING_BYTES, sealed, versionOf } from './seal.ts';

export const PARTIAL = '.partial';

const pointerTo = (offset: number): string => `\nFILES ${String(offset).padStart(16, '0')}`;
const POINTER_BYTES = pointerTo(0).length;
const LONGEST_LABEL = 4096;

export type NamedFile = StoredFile & { name: string };

/** A file that lies in the backup itself. */
export interface Enclosed extends Label {
  kind: 'enclosed';
  open(): Readable;
}

function compressed(batches: AsyncIterable<Entry[]>): AsyncIterable<Buffer> {
  async function* lines() {
    for await (const batch of batches) yield batch.map((entry) => `${JSON.stringify(entry)}\n`).join('');
  }
  const gzip = createGzip({ level: 3 });
  // A failure of either stream reaches the reader.
  pipeline(lines, gzip).catch(() => {});
  return gzip;
}

/** Photos and videos are compressed already, so each goes in as it is, after a line that gives its length. */
async function* enclose({ name, bytes, content }: NamedFile): AsyncIterable<Buffer | string> {
  yield `${JSON.stringify({ name, bytes })}\n`;
  let read = 0;
  for await (const chunk of content as AsyncIterable<Buffer>) {
    read += chunk.length;
    yield chunk;
  }
  if (read !== bytes) throw new SetupError(`${name} gave ${read} of its ${bytes} bytes. Try again.`);
}

/** Nothing is at `path` until the file is whole and on disk. Returns its size. */
export async function writeBackupFile(
  path: string,
  batches: AsyncIterable<Entry[]>,
  files?: AsyncIterable<NamedFile>,
): Promise<number> {
  const partial = `${path}.${randomUUID().slice(0, 8)}${PARTIAL}`;
  async function* body() {
    let offset = OPENING_BYTES;
    for await (const chunk of compressed(batches)) {
      offset += chunk.length;
      yield chunk;
    }
    if (!files) return;
    for await (const file of files) yield* enclose(file);
    yield pointerTo(offset);
  }
  const handle = await open(partial, 'wx', 0o600);
  try {
    await pipeline(sealed(files ? 2 : 1, body()), handle.createWriteStream());
    await flush(partial);
    await rename(partial, path);
  } finally {
    await handle.close();
    await rm(partial, { force: true });
  }
  await flush(dirname(path));
  return (await stat(path)).size;
}

/** Where the enclosed files start, which is where the entries stop, and where they stop themselves. */
async function layoutOf(path: string): Promise<{ start: number; stop: number }> {
  const closing = (await stat(path)).size - CLOSING_BYTES;
  if ((await versionOf(path)) === 1) return { start: closing, stop: closing };
  const stop = closing - POINTER_BYTES;
  return { start: Number(String(await bytesAt(path, stop, POINTER_BYTES)).slice(-16)), stop };
}

async function* entryLines(path: string, stop: number): AsyncGenerator<string> {
  const text = createGunzip().setEncoding('utf8');
  // A failure of either stream reaches the loop.
  pipeline(createReadStream(path, { start: OPENING_BYTES, end: stop - 1 }), text).catch(() => {});
  let unread = '';
  for await (const chunk of text) {
    const lines = (chunk as string).split('\n');
    lines[0] = unread + lines[0];
    unread = lines.pop() ?? '';
    yield* lines;
  }
}

async function* enclosedFiles(path: string, from: number, stop: number): AsyncGenerator<Enclosed> {
  for (let at = from; at < stop; ) {
    const ahead = await bytesAt(path, at, LONGEST_LABEL);
    const line = ahead.subarray(0, ahead.indexOf('\n') + 1);
    const label = labelSchema.parse(JSON.parse(String(line)));
    const start = at + line.length;
    at = start + label.bytes;
    if (at > stop) throw new Error(`${label.name} runs past the end`);
    const range = { start, end: at - 1 };
    yield {
      kind: 'enclosed',
      ...label,
      open: () => (label.bytes ? createReadStream(path, range) : Readable.from([])),
    };
  }
}

const unreadable = (path: string, cause: unknown) =>
  new SetupError(
    `${path} has been altered, or was made by a newer release: it holds an entry that cannot be read.`,
    { cause },
  );

export async function* readBackupFile(path: string): AsyncGenerator<Entry | Enclosed> {
  const { start, stop } = await layoutOf(path);
  try {
    for await (const line of entryLines(path, start)) yield entrySchema.parse(JSON.parse(line));
    yield* enclosedFiles(path, start, stop);
  } catch (cause) {
    throw unreadable(path, cause);
  }
}

/** The files that a backup needs from the pool. Its keys are passed over unparsed, and its seal is not checked. */
export async function* readPooledFiles(path: string): AsyncGenerator<PooledFile> {
  const { start } = await layoutOf(path);
  try {
    for await (const line of entryLines(path, start)) {
      if (line.startsWith('{"kind":"key"')) continue;
      const entry = entrySchema.parse(JSON.parse(line));
      // It holds its own files, and may be very long.
      if (entry.kind === 'part') return;
      if (entry.kind === 'file' && entry.sha256) yield { ...entry, sha256: entry.sha256 };
    }
  } catch (cause) {
    throw unreadable(path, cause);
  }
}

/** The digests of the pool's files that a nightly backup needs. */
export async function pooledFilesOf(path: string): Promise<Set<string>> {
  await checkSeal(path);
  const digests = new Set<string>();
  for await (const { sha256 } of readPooledFiles(path)) digests.add(sha256);
  return digests;
}
