// The outside of a backup file: the line that opens it, and the checksum that closes it.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { SetupError } from '../../../platform/setup-error.ts';

const SIGNATURE = 'FAKEBOOK BACKUP ';

/** Version 2 has files after its entries. A backup that needs none is version 1, which every release reads. */
export type Version = 1 | 2;

const openingOf = (version: Version): string => `${SIGNATURE}${version}\n`;
const closingOf = (sha256: string): string => `\nSHA256 ${sha256}\n`;
export const OPENING_BYTES = openingOf(1).length;
export const CLOSING_BYTES = closingOf('0'.repeat(64)).length;

export async function digestOf(content: AsyncIterable<Uint8Array>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of content) hash.update(chunk);
  return hash.digest('hex');
}

export async function* sealed(version: Version, body: AsyncIterable<Uint8Array | string>) {
  const hash = createHash('sha256').update(openingOf(version));
  yield openingOf(version);
  for await (const chunk of body) {
    hash.update(chunk);
    yield chunk;
  }
  yield closingOf(hash.digest('hex'));
}

export async function bytesAt(path: string, position: number, length: number): Promise<Buffer> {
  const handle = await open(path, 'r');
  const { buffer, bytesRead } = await handle
    .read(Buffer.alloc(length), 0, length, position)
    .finally(() => handle.close());
  return buffer.subarray(0, bytesRead);
}

export async function versionOf(path: string): Promise<Version> {
  const opening = String(await bytesAt(path, 0, OPENING_BYTES));
  const version = ([1, 2] as const).find((known) => opening === openingOf(known));
  if (!version) throw new SetupError(`${path} was made by a newer release. Upgrade Fakebook.`);
  return version;
}

/** Refuses a file that is not, to the byte, what was sealed. */
export async function checkSeal(path: string): Promise<void> {
  const opening = await bytesAt(path, 0, SIGNATURE.length).catch((error: Error) => {
    throw new SetupError(`Cannot read ${path} (${error.message}).`);
  });
  const { size } = await stat(path);
  const closing = String(await bytesAt(path, Math.max(0, size - CLOSING_BYTES), CLOSING_BYTES));
  if (size <= CLOSING_BYTES || !closing.startsWith('\nSHA256 ')) {
    if (!SIGNATURE.startsWith(String(opening))) throw new SetupError(`${path} is not a Fakebook backup.`);
    throw new SetupError(
      `${path} is truncated: it does not end with its checksum. Copy it again, or use another backup.`,
    );
  }
  if (closing !== closingOf(await digestOf(createReadStream(path, { end: size - CLOSING_BYTES - 1 })))) {
    throw new SetupError(
      `${path} has been altered or damaged: its checksum does not match. Use another backup.`,
    );
  }
}
