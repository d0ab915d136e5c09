import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, rename, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { flush } from '../../../platform/files/disk-store.ts';
import { SetupError } from '../../../platform/setup-error.ts';
import { type Entry, entrySchema } from './entries.ts';

const SIGNATURE = 'FAKEBOOK BACKUP ';
const OPENING = `${SIGNATURE}1\n`;
const closingOf = (sha256: string): string => `\nSHA256 ${sha256}\n`;
const CLOSING_BYTES = closingOf('0'.repeat(64)).length;

export const PARTIAL = '.partial';

export async function digestOf(content: Readable): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of content) hash.update(chunk);
  return hash.digest('hex');
}

/** Nothing is at `path` until the file is whole and on disk. Returns its size. */
export async function writeBackupFile(path: string, batches: AsyncIterable<Entry[]>): Promise<number> {
  const partial = `${path}.${randomUUID().slice(0, 8)}${PARTIAL}`;
  async function* lines() {
    for await (const batch of batches) yield batch.map((entry) => `${JSON.stringify(entry)}\n`).join('');
  }
  async function* sealed(compressed: AsyncIterable<Buffer>) {
    const hash = createHash('sha256').update(OPENING);
    yield OPENING;
    for await (const chunk of compressed) {
      hash.update(chunk);
      yield chunk;
    }
    yield closingOf(hash.digest('hex'));
  }
  const handle = await open(partial, 'wx', 0o600);
  try {
    await pipeline(lines, createGzip({ level: 3 }), sealed, handle.createWriteStream());
    await flush(partial);
    await rename(partial, path);
  } finally {
    await handle.close();
    await rm(partial, { force: true });
  }
  await flush(dirname(path));
  return (await stat(path)).size;
}

async function textAt(path: string, position: number, length: number): Promise<string> {
  const handle = await open(path, 'r');
  const { buffer, bytesRead } = await handle
    .read(Buffer.alloc(length), 0, length, position)
    .finally(() => handle.close());
  return buffer.toString('latin1', 0, bytesRead);
}

/** Refuses a file that is not, to the byte, what `writeBackupFile` wrote. */
export async function checkSeal(path: string): Promise<void> {
  const opening = await textAt(path, 0, OPENING.length).catch((error: Error) => {
    throw new SetupError(`Cannot read ${path} (${error.message}).`);
  });
  const { size } = await stat(path);
  const closing = await textAt(path, Math.max(0, size - CLOSING_BYTES), CLOSING_BYTES);
  if (size <= CLOSING_BYTES || !closing.startsWith('\nSHA256 ')) {
    if (!SIGNATURE.startsWith(opening.slice(0, SIGNATURE.length)))
      throw new SetupError(`${path} is not a Fakebook backup.`);
    throw new SetupError(
      `${path} is truncated: it does not end with its checksum. Copy it again, or use another backup.`,
    );
  }
  if (closing !== closingOf(await digestOf(createReadStream(path, { end: size - CLOSING_BYTES - 1 })))) {
    throw new SetupError(
      `${path} has been altered or damaged: its checksum does not match. Use another backup.`,
    );
  }
  if (opening !== OPENING) throw new SetupError(`${path} was made by a newer release. Upgrade Fakebook.`);
}

/** The digests of the pool's files that a nightly backup needs. */
export async function pooledFilesOf(path: string): Promise<Set<string>> {
  await checkSeal(path);
  const digests = new Set<string>();
  for await (const entry of readBackupFile(path))
    if (entry.kind === 'file' && entry.sha256) digests.add(entry.sha256);
  return digests;
}

export async function* readBackupFile(path: string): AsyncGenerator<Entry> {
  const end = (await stat(path)).size - CLOSING_BYTES - 1;
  const text = createGunzip().setEncoding('utf8');
  // A failure of either stream reaches the loop.
  pipeline(createReadStream(path, { start: OPENING.length, end }), text).catch(() => {});
  let unread = '';
  try {
    for await (const chunk of text) {
      const lines = (chunk as string).split('\n');
      lines[0] = unread + lines[0];
      unread = lines.pop() ?? '';
      for (const line of lines) yield entrySchema.parse(JSON.parse(line));
    }
  } catch (cause) {
    throw new SetupError(
      `${path} has been altered, or was made by a newer release: it holds an entry that cannot be read.`,
      { cause },
    );
  }
}
