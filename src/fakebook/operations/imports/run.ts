import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Refusal } from '../../model/errors.ts';
import type { MemberId } from '../../model/ids.ts';
import type { Photo, Place, Upload } from '../../model/photo.ts';
import type { Audience } from '../../model/post.ts';
import type { Core } from '../../storage/core.ts';
import type { PhotoItem } from './items.ts';
import type { Tally } from './tally.ts';

/** One import. Its `id` stays when it resumes, so that the report counts what was added before the break. */
export interface Run {
  id: string;
  memberId: MemberId;
  audience: Audience;
  tally: Tally;
}

/** Those that can be taken out of the archive, as files in `folder`. */
async function unpack(items: PhotoItem[], folder: string): Promise<Upload[]> {
  const uploads: Upload[] = [];
  for (const [index, { entry, alt }] of items.entries()) {
    const path = join(folder, String(index));
    try {
      await pipeline(await entry.open(), createWriteStream(path, { mode: 0o600 }));
      uploads.push({ path, name: entry.path, bytes: entry.bytes, alt });
    } catch (error) {
      // A full disk is no fault of the photo's.
      if (error instanceof Error && 'syscall' in error) throw error;
    }
  }
  return uploads;
}

/** Like `AttachmentStore.attach`, but a photo that is refused is left out and does not cost the others. */
export async function withPhotos(
  { attachments, scratch }: Core,
  place: Place,
  items: PhotoItem[],
  write: (photos: Photo[]) => Promise<unknown>,
): Promise<void> {
  async function attach([upload, ...rest]: Upload[], kept: Photo[]): Promise<unknown> {
    if (!upload) return write(kept);
    let isConverted = false;
    try {
      return await attachments.attach(place, [upload], (photos = []) => {
        isConverted = true;
        return attach(rest, [...kept, ...photos.filter((photo) => photo.kind !== 'video')]);
      });
    } catch (error) {
      if (isConverted || !(error instanceof Refusal)) throw error;
      return attach(rest, kept);
    }
  }
  if (items.length === 0) await write([]);
  else await scratch.withFolder(async (folder) => attach(await unpack(items, folder), []));
}
