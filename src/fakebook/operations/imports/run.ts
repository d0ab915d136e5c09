import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ConversionQueue } from '../../content/conversions/queue.ts';
import { isRecording } from '../../content/conversions/recordings.ts';
import type { Attachment } from '../../model/attachment.ts';
import { Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Place, Upload } from '../../model/photo.ts';
import type { Audience } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import type { ChatChoices } from './choices.ts';
import type { AttachmentItem } from './formats/items.ts';
import type { Tally } from './formats/tally.ts';

/** One import. Its `id` stays when it resumes, so that the report counts what was added before the break. */
export interface Run {
  id: string;
  memberId: MemberId;
  audience: Audience;
  chat?: ChatChoices;
  /** A chat's name, as its preview gave it. */
  title?: string;
  tally: Tally;
}

/** What each of an archive's files became. */
export type Stored = Map<AttachmentItem, Attachment>;

/** Undefined if the zip is damaged there. */
async function unpack({ entry, name, alt }: AttachmentItem, path: string): Promise<Upload | undefined> {
  try {
    await pipeline(await entry.open(), createWriteStream(path, { mode: 0o600 }));
    return { path, name: name || entry.path, bytes: entry.bytes, alt };
  } catch (error) {
    // A full disk is no fault of the file's.
    if (error instanceof Error && 'syscall' in error) throw error;
    return undefined;
  }
}

/**
 * Like `AttachmentStore.attach`, but a file that is refused is counted and left out, and does not cost the others.
 * Videos are converted after those that members are waiting for.
 */
export async function withAttachments(
  { store, attachments, quotas, scratch }: Core,
  { memberId, tally }: Run,
  place: Place,
  items: AttachmentItem[],
  write: (stored: Stored) => Promise<unknown>,
): Promise<void> {
  const stored: Stored = new Map();
  // A profile takes only photos, and keeps no original.
  const sender = place.kind === 'member' ? {} : { ownerId: memberId, anyKind: true };

  async function finish(): Promise<void> {
    await write(stored);
    for (const { id } of [...stored.values()].filter(isRecording))
      await new ConversionQueue(store).add({ place, id }, 'last');
  }

  async function attach(folder: string, [item, ...rest]: AttachmentItem[]): Promise<void> {
    if (!item) return finish();
    try {
      await quotas.checkDisk(item.entry.bytes);
      const upload = await unpack(item, join(folder, String(rest.length)));
      if (upload) {
        const keep = (photos: Attachment[] = [], files: Attachment[] = []) => {
          for (const attachment of [...photos, ...files]) stored.set(item, attachment);
          return attach(folder, rest);
        };
        const allowance = { isAlbum: item.kind !== 'file' };
        return await attachments.attach(place, [{ ...upload, ...sender }], keep, allowance);
      }
      tally.skip('unusablePhoto');
    } catch (error) {
      if (stored.has(item) || !(error instanceof Refusal)) throw error;
      const isFull = error.code === 'over-quota' || error.code === 'disk-nearly-full';
      tally.skip(isFull ? 'noRoom' : 'unusablePhoto');
    }
    return attach(folder, rest);
  }
  await (items.length === 0 ? write(stored) : scratch.withFolder((folder) => attach(folder, items)));
}
