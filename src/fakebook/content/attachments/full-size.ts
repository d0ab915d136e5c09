import { createWriteStream } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { StoredFile } from '../../../platform/files/file-store.ts';
import { UnusableImage } from '../../../platform/images/unusable-image.ts';
import { originalNameOf } from '../../model/attachment.ts';
import { fileNameOf } from '../../model/photo.ts';
import type { Core } from '../../storage/core.ts';

export interface FileToSave extends StoredFile {
  /** With its dot. */
  extension: string;
}

export type FullSize = (signal?: AbortSignal) => Promise<FileToSave | undefined>;

/**
 * A photo with all its pixels and none of its metadata. It is made when asked for, since keeping it would double
 * the disk. An animation, a photo with no original and one too demanding for the decoder give their largest size.
 */
export async function openFullSize(
  core: Core,
  id: string,
  signal?: AbortSignal,
): Promise<FileToSave | undefined> {
  const copy = await fromOriginal(core, id, signal).catch((error: unknown) => {
    if (!(error instanceof UnusableImage)) throw error;
  });
  if (copy) return copy;
  const large = await core.files.open(fileNameOf(id, 'large'));
  return large && { ...large, extension: '.webp' };
}

function fromOriginal(
  { files, scratch, attachments }: Core,
  id: string,
  signal?: AbortSignal,
): Promise<FileToSave | undefined> {
  return scratch.withFolder(async (folder) => {
    const original = await files.open(originalNameOf(id));
    if (!original) return undefined;
    await pipeline(original.content, createWriteStream(join(folder, 'original')), { signal });
    const format = await attachments.images.fullSize(join(folder, 'original'), folder, signal);
    if (!format) return undefined;
    const path = join(folder, `full.${format}`);
    const { size } = await stat(path);
    // A file that is open can still be read once its folder has gone.
    return { extension: `.${format}`, bytes: size, content: (await open(path)).createReadStream() };
  });
}
