import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { afterAll } from 'vitest';
import { Archive } from '../../../../src/fakebook/operations/imports/formats/archive.ts';
import { ArchiveReader } from '../../../../src/fakebook/operations/imports/formats/archive-reader.ts';
import { Tally } from '../../../../src/fakebook/operations/imports/formats/tally.ts';
import {
  describeChat,
  readChat,
} from '../../../../src/fakebook/operations/imports/formats/whatsapp/whatsapp.ts';

const folder = mkdtempSync(join(tmpdir(), 'fakebook-chats-'));
afterAll(() => rmSync(folder, { recursive: true }));
let uploads = 0;

type Upload = string | Buffer | string[] | { name: string; bytes: Buffer };

/** Uses an upload: a zip with its name, or the text or lines of a bare file. */
export async function withUpload(upload: Upload, use) {
  const content = Array.isArray(upload) ? upload.join('\n') : upload;
  const { name, bytes } =
    typeof content === 'string' || Buffer.isBuffer(content) ? { name: 'chat.txt', bytes: content } : content;
  const path = join(folder, String(uploads++));
  writeFileSync(path, bytes);
  const tally = new Tally();
  const archive = new Archive(tally);
  try {
    await archive.add({ path, name });
    return await use(new ArchiveReader(archive, tally));
  } finally {
    archive.close();
  }
}

export const summaryOf = (upload: Upload) => withUpload(upload, describeChat);

export const read = (upload: Upload, answers = {}) =>
  withUpload(upload, async (reader) => {
    const messages = await Readable.from(readChat(reader, { zone: 'UTC', ...answers })).toArray();
    const conversation = messages.pop();
    reader.countUnread();
    const times = messages.map(({ at }) => new Date(at).toISOString().slice(0, 16));
    return { messages, conversation, times, keys: messages.map(({ key }) => key), tally: reader.tally };
  });
